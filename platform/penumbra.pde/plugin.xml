<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.editors">
    <editor id="penumbra.pde.manifest" name="Plug-in Manifest Editor" class="penumbra.pde.ManifestEditor"
        icon="icons/manifest.svg" filenames="MANIFEST.MF,plugin.xml,fragment.xml"/>
    <editor id="penumbra.pde.schema" name="Extension Point Schema Editor" class="penumbra.pde.SchemaEditor"
        icon="icons/schema.svg" extensions="exsd"/>
  </extension>

  <extension point="penumbra.actions.handlers">
    <ActionHandler id="penumbra.pde.newPlugin" handlerClass="penumbra.pde.CreatePlugin"/>
    <ActionHandler id="penumbra.pde.openManifest" handlerClass="penumbra.pde.OpenManifest"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="penumbra.pde.newPlugin" label="New Plug-in…" action="penumbra.pde.newPlugin" menu="File"
        icon="icons/new.svg"/>
    <command id="penumbra.pde.openManifest" label="Open Plug-in Manifest…" action="penumbra.pde.openManifest"
        menu="File" key="Mod+Shift+A"/>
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
    <contextMenu when="selection.kind == penumbra.pde.item">
      <item command="penumbra.pde.moveUp"/>
      <item command="penumbra.pde.moveDown"/>
      <item command="penumbra.workbench.delete" label="Remove"/>
    </contextMenu>
  </extension>
</plugin>
