<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.perspectives">
    <perspective id="example.files.navigator.perspective" name="%files">
      <place view="penumbra.workbench.editorArea"/>
      <place view="example.files.navigator.view" relative="penumbra.workbench.editorArea" relationship="left"
          ratio="0.28"/>
      <place view="example.files.navigator.properties" relative="example.files.navigator.view" relationship="bottom"
          ratio="0.35"/>
    </perspective>
  </extension>

  <extension point="penumbra.workbench.views">
    <view id="example.files.navigator.view" name="%navigator" class="example.files.navigator.Navigator"
        icon="icons/folder.svg" key="Mod+Alt+N" open="true" relative="penumbra.workbench.editorArea"
        relationship="left" ratio="0.28"/>
    <view id="example.files.navigator.properties" name="%properties" class="example.files.navigator.Properties"
        icon="icons/properties.svg"/>
  </extension>

  <!-- These have no action: the view handles them, as it does the workbench's Rename, Delete and Copy. -->
  <extension point="penumbra.workbench.commands">
    <command id="example.files.navigator.choose" label="%choose" icon="icons/folder.svg"/>
    <command id="example.files.navigator.newFile" label="%newFile" icon="icons/new-file.svg"/>
    <command id="example.files.navigator.refresh" label="%refresh" icon="icons/refresh.svg" key="F5"/>
    <command id="example.files.navigator.open" label="%open"
        when="view == example.files.navigator.view and selection.kind == file"/>
  </extension>

  <extension point="penumbra.workbench.menus">
    <toolbar in="example.files.navigator.view">
      <item command="example.files.navigator.choose"/>
      <item command="example.files.navigator.newFile"/>
      <item command="example.files.navigator.refresh"/>
    </toolbar>
    <contextMenu in="example.files.navigator.view">
      <item command="example.files.navigator.open" group="open" when="selection.kind == file"/>
      <item command="example.files.navigator.newFile" group="open"/>
      <item command="penumbra.workbench.copy" label="%copyPath" group="edit"/>
      <item command="penumbra.workbench.rename" group="edit"/>
      <item command="penumbra.workbench.delete" group="edit"/>
    </contextMenu>
  </extension>
</plugin>
