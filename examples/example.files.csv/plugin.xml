<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.editors">
    <editor id="example.files.csv.editor" name="Table" class="example.files.csv.TableEditor" extensions="csv,tsv"
        icon="icons/table.svg"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="example.files.csv.addRow" label="Add Row" icon="icons/add-row.svg" key="Mod+Enter" menu="Table"
        when="editor == example.files.csv.editor"/>
    <command id="example.files.csv.addColumn" label="Add Column" icon="icons/add-column.svg" menu="Table"
        when="editor == example.files.csv.editor"/>
    <command id="example.files.csv.deleteRow" label="Delete Row" icon="icons/delete-row.svg" key="Mod+Shift+K"
        menu="Table" when="editor == example.files.csv.editor"/>
  </extension>

  <extension point="penumbra.workbench.menus">
    <contextMenu in="example.files.csv.editor">
      <item command="penumbra.workbench.delete" label="Clear Cell" group="cell"/>
      <item command="example.files.csv.addRow" group="table"/>
      <item command="example.files.csv.addColumn" group="table"/>
      <item command="example.files.csv.deleteRow" group="table"/>
    </contextMenu>
    <toolbar in="example.files.csv.editor">
      <item command="example.files.csv.addRow"/>
      <item command="example.files.csv.addColumn"/>
      <item command="example.files.csv.deleteRow"/>
    </toolbar>
  </extension>
</plugin>
