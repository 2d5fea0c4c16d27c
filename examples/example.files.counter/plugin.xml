<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.actions.handlers">
    <ActionHandler id="example.files.counter.count" handlerClass="example.files.counter.Count"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="example.files.counter.count" label="%count" action="example.files.counter.count"
        icon="icons/count.svg" key="Mod+Alt+W" menu="%tools" when="document or selection.kind == file"/>
  </extension>

  <!-- The other two bundles know nothing of this one, and none of its code runs until the command does. -->
  <extension point="penumbra.workbench.menus">
    <contextMenu>
      <item command="example.files.counter.count" group="tools" when="document or selection.kind == file"/>
    </contextMenu>
    <toolbar in="example.files.csv.editor">
      <item command="example.files.counter.count"/>
    </toolbar>
    <statusBar>
      <item label="%row" when="selection.kind == row and selection.number"/>
      <item label="${example.files.counter.result}" when="example.files.counter.result"/>
    </statusBar>
  </extension>
</plugin>
