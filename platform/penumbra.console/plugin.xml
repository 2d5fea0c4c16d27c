<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.commands">
    <!-- On Linux, the view's own key starts the entry of a Unicode character in a text field. -->
    <key command="view:penumbra.console.view" key="Mod+Shift+Y"/>
    <command id="penumbra.console.clear" label="Clear Console"/>
    <command id="penumbra.console.save" label="Save Console to File…"/>
    <command id="penumbra.console.toggleWrap" label="Wrap Lines"/>
    <command id="penumbra.console.toggleTimestamps" label="Show Timestamps"/>
    <command id="penumbra.console.toggleLock" label="Scroll Lock"/>
  </extension>

  <extension point="penumbra.workbench.views">
    <view id="penumbra.console.view" name="Console" class="penumbra.console.ConsoleView"
        icon="icons/console.svg" key="Mod+Shift+U"/>
  </extension>

  <extension point="penumbra.workbench.preferences">
    <preference id="penumbra.console.wrap" label="Wrap lines" category="Console" type="boolean" default="true"
        description="Breaks long lines at the edge of the view."/>
    <preference id="penumbra.console.timestamps" label="Show timestamps" category="Console" type="boolean"
        default="false" description="Starts each line with the time at which it was written."/>
    <preference id="penumbra.console.bundles" label="Show bundles" category="Console" type="boolean" default="true"
        description="Starts each line with the bundle that wrote it."/>
  </extension>

  <extension point="penumbra.workbench.menus">
    <contextMenu in="penumbra.console.view">
      <item command="penumbra.workbench.copy" group="edit"/>
      <item command="penumbra.workbench.selectAll" group="edit"/>
      <item command="penumbra.console.toggleWrap" group="show"/>
      <item command="penumbra.console.toggleTimestamps" group="show"/>
      <item command="penumbra.console.toggleLock" group="show"/>
      <item command="penumbra.console.save" group="content"/>
      <item command="penumbra.console.clear" group="content"/>
    </contextMenu>
  </extension>
</plugin>
