<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.editors">
    <editor id="penumbra.pde.manifest" name="Plug-in Manifest Editor" class="penumbra.pde.ManifestEditor"
        icon="icons/manifest.svg" filenames="MANIFEST.MF,plugin.xml,fragment.xml"/>
    <editor id="penumbra.pde.schema" name="Extension Point Schema Editor" class="penumbra.pde.SchemaEditor"
        icon="icons/schema.svg" extensions="exsd"/>
  </extension>

  <extension point="penumbra.workbench.views">
    <view id="penumbra.pde.explorer" name="Plug-in Explorer" class="penumbra.pde.explorer.Explorer"
        icon="icons/explorer.svg" key="Mod+Shift+E" relative="penumbra.plugins.view"/>
    <view id="penumbra.pde.search" name="Search" class="penumbra.pde.explorer.Search" icon="icons/search.svg"
        key="Mod+Shift+F" relative="penumbra.problems.view"/>
  </extension>

  <extension point="penumbra.actions.handlers">
    <ActionHandler id="penumbra.pde.openByName" handlerClass="penumbra.pde.explorer.OpenByName"/>
    <ActionHandler id="penumbra.pde.newPlugin" handlerClass="penumbra.pde.CreatePlugin"/>
    <ActionHandler id="penumbra.pde.openManifest" handlerClass="penumbra.pde.OpenManifest"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="penumbra.pde.newPlugin" label="New Plug-in…" action="penumbra.pde.newPlugin" menu="File"
        icon="icons/new.svg"/>
    <command id="penumbra.pde.openManifest" label="Open Plug-in Manifest…" action="penumbra.pde.openManifest"
        menu="File" key="Mod+Shift+A"/>
    <command id="penumbra.pde.openByName" label="Open Plug-in File…" action="penumbra.pde.openByName" menu="File"
        key="Mod+Shift+R"/>
    <command id="penumbra.pde.newFile" label="New File…" icon="icons/new-file.svg"/>
    <command id="penumbra.pde.refresh" label="Refresh"/>
    <command id="penumbra.pde.showBuiltIn" label="Show Built-in Plug-ins"/>
    <command id="penumbra.pde.newPart" label="New Part of the Schema…" when="selection.kind == penumbra.pde.item"/>
    <command id="penumbra.pde.moveUp" label="Move Up" key="Alt+Up" when="selection.kind == penumbra.pde.item"/>
    <command id="penumbra.pde.moveDown" label="Move Down" key="Alt+Down" when="selection.kind == penumbra.pde.item"/>
  </extension>

  <extension point="penumbra.workbench.menus">
    <toolbar in="penumbra.plugins.view">
      <item command="penumbra.pde.newPlugin"/>
    </toolbar>
    <contextMenu in="penumbra.plugins.view">
      <item command="penumbra.pde.openManifest" group="files" label="Open Manifest" when="selection.kind == bundle">
        <variable name="of" value="selection"/>
      </item>
    </contextMenu>
    <toolbar in="penumbra.pde.explorer">
      <item command="penumbra.pde.newPlugin"/>
      <item command="penumbra.pde.newFile"/>
    </toolbar>
    <contextMenu in="penumbra.pde.explorer">
      <item command="penumbra.pde.newFile" group="new"/>
      <item command="penumbra.pde.newPlugin" group="new"/>
      <item command="penumbra.workbench.copy" group="edit" label="Copy Path"/>
      <item command="penumbra.workbench.rename" group="edit"/>
      <item command="penumbra.workbench.delete" group="edit"/>
      <item command="penumbra.pde.openByName" group="find"/>
      <item command="view:penumbra.pde.search" group="find" label="Search…"/>
      <item command="penumbra.pde.refresh" group="view"/>
      <item command="penumbra.pde.showBuiltIn" group="view"/>
    </contextMenu>
    <contextMenu in="penumbra.pde.schema">
      <menu label="New" group="new" when="selection.kind == penumbra.pde.item">
        <item command="penumbra.pde.newPart" label="Element…" when="selection.addsElement">
          <variable name="what" value="Element"/>
        </item>
        <item command="penumbra.pde.newPart" label="Attribute…" when="selection.addsAttribute">
          <variable name="what" value="Attribute"/>
        </item>
        <item command="penumbra.pde.newPart" label="Sequence" when="selection.addsSequence">
          <variable name="what" value="Sequence"/>
        </item>
        <item command="penumbra.pde.newPart" label="Choice" when="selection.addsChoice">
          <variable name="what" value="Choice"/>
        </item>
      </menu>
    </contextMenu>
    <contextMenu when="selection.kind == penumbra.pde.item">
      <item command="penumbra.pde.moveUp"/>
      <item command="penumbra.pde.moveDown"/>
      <item command="penumbra.workbench.delete" label="Remove"/>
    </contextMenu>
  </extension>
</plugin>
