<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.views">
    <view id="penumbra.plugins.view" name="Plug-ins" class="penumbra.plugins.BundlesView"
        icon="icons/bundles.svg" key="Mod+Shift+X"/>
    <view id="penumbra.plugins.points" name="Extension Points" class="penumbra.plugins.PointsView"
        icon="icons/points.svg" relative="penumbra.plugins.view"/>
    <view id="penumbra.plugins.graph" name="Dependencies" class="penumbra.plugins.GraphView" icon="icons/graph.svg"
        relative="penumbra.plugins.view"/>
  </extension>

  <extension point="penumbra.actions.handlers">
    <ActionHandler id="penumbra.plugins.select" handlerClass="penumbra.plugins.SelectBundle"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="penumbra.plugins.enable" label="Enable Plug-in" when="selection.state == disabled"/>
    <command id="penumbra.plugins.disable" label="Disable Plug-in"
        when="selection and not selection.builtIn and selection.state != disabled"/>
    <command id="penumbra.plugins.reload" label="Reload Plug-in" when="selection and selection.state != disabled"/>
    <command id="penumbra.plugins.reveal" label="Reveal Plug-in" when="selection"/>
    <command id="penumbra.plugins.remove" label="Remove Plug-in…" when="selection and not selection.builtIn"/>
  </extension>

  <extension point="penumbra.workbench.menus">
    <contextMenu in="penumbra.plugins.view">
      <item command="penumbra.workbench.copy" group="edit" label="Copy Id"/>
      <item command="penumbra.plugins.enable" group="state" label="Enable" when="selection.state == disabled"/>
      <item command="penumbra.plugins.disable" group="state" label="Disable" when="selection.state != disabled"/>
      <item command="penumbra.plugins.reload" group="state" label="Reload"/>
      <item command="penumbra.plugins.reveal" group="files" label="Reveal"/>
      <item command="penumbra.plugins.remove" group="files"/>
    </contextMenu>
    <contextMenu in="penumbra.plugins.points">
      <item command="penumbra.workbench.copy" group="edit" label="Copy Id"/>
    </contextMenu>
  </extension>
</plugin>
