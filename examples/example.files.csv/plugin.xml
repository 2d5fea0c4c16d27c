<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.editors">
    <editor id="example.files.csv.editor" name="%table" class="example.files.csv.TableEditor" extensions="csv,tsv"
        icon="icons/table.svg"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="example.files.csv.addRow" label="%addRow" icon="icons/add-row.svg" key="Mod+Enter" menu="%table"
        when="editor == example.files.csv.editor"/>
    <command id="example.files.csv.addColumn" label="%addColumn" icon="icons/add-column.svg" menu="%table"
        when="editor == example.files.csv.editor"/>
    <command id="example.files.csv.renameColumn" label="%renameColumn" menu="%table"
        when="editor == example.files.csv.editor"/>
    <command id="example.files.csv.deleteRow" label="%deleteRow" icon="icons/delete-row.svg" key="Mod+Shift+K"
        menu="%table" when="editor == example.files.csv.editor"/>
  </extension>

  <extension point="penumbra.workbench.menus">
    <contextMenu in="example.files.csv.editor">
      <item command="example.files.csv.addRow" group="table"/>
      <item command="example.files.csv.addColumn" group="table"/>
      <item command="example.files.csv.renameColumn" group="table"/>
      <item command="example.files.csv.deleteRow" group="table"/>
    </contextMenu>
    <toolbar in="example.files.csv.editor">
      <item command="example.files.csv.addRow"/>
      <item command="example.files.csv.addColumn"/>
      <item command="example.files.csv.deleteRow"/>
    </toolbar>
  </extension>
</plugin>
