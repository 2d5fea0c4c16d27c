<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.views">
    <view id="penumbra.plugins.view" name="%name" class="penumbra.plugins.BundlesView"
        icon="icons/bundles.svg" key="Mod+Shift+X"/>
    <view id="penumbra.plugins.points" name="%view.points" class="penumbra.plugins.PointsView"
        icon="icons/points.svg" relative="penumbra.plugins.view"/>
    <view id="penumbra.plugins.graph" name="%view.graph" class="penumbra.plugins.GraphView" icon="icons/graph.svg"
        relative="penumbra.plugins.view"/>
  </extension>

  <extension point="penumbra.actions.handlers">
    <ActionHandler id="penumbra.plugins.select" handlerClass="penumbra.plugins.SelectBundle"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="penumbra.plugins.enable" label="%command.enable" when="selection.state == disabled"/>
    <command id="penumbra.plugins.disable" label="%command.disable"
        when="selection and not selection.builtIn and selection.state != disabled"/>
    <command id="penumbra.plugins.reload" label="%command.reload" when="selection and selection.state != disabled"/>
    <command id="penumbra.plugins.reveal" label="%command.reveal" when="selection"/>
    <command id="penumbra.plugins.remove" label="%command.remove" when="selection and not selection.builtIn"/>
  </extension>

  <extension point="penumbra.workbench.menus">
    <contextMenu in="penumbra.plugins.view">
      <item command="penumbra.workbench.copy" group="edit" label="%command.copy"/>
      <item command="penumbra.plugins.enable" group="state" label="%action.enable" when="selection.state == disabled"/>
      <item command="penumbra.plugins.disable" group="state" label="%action.disable" when="selection.state != disabled"/>
      <item command="penumbra.plugins.reload" group="state" label="%action.reload"/>
      <item command="penumbra.plugins.reveal" group="files" label="%action.reveal"/>
      <item command="penumbra.plugins.remove" group="files"/>
    </contextMenu>
    <contextMenu in="penumbra.plugins.points">
      <item command="penumbra.workbench.copy" group="edit" label="%command.copy"/>
    </contextMenu>
  </extension>
</plugin>
