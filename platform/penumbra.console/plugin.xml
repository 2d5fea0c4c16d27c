<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.commands">
    <!-- On Linux, the view's own key starts the entry of a Unicode character in a text field. -->
    <key command="view:penumbra.console.view" key="Mod+Shift+Y"/>
    <command id="penumbra.console.clear" label="%command.clear"/>
    <command id="penumbra.console.save" label="%command.save"/>
    <command id="penumbra.console.toggleWrap" label="%command.wrap"/>
    <command id="penumbra.console.toggleTimestamps" label="%command.timestamps"/>
    <command id="penumbra.console.toggleLock" label="%command.lock"/>
  </extension>

  <extension point="penumbra.workbench.views">
    <view id="penumbra.console.view" name="%name" class="penumbra.console.ConsoleView"
        icon="icons/console.svg" key="Mod+Shift+U"/>
  </extension>

  <extension point="penumbra.workbench.preferences">
    <preference id="penumbra.console.wrap" label="%wrap" category="%name" type="boolean" default="true"
        description="%description.wrap"/>
    <preference id="penumbra.console.timestamps" label="%timestamps" category="%name" type="boolean"
        default="false" description="%description.timestamps"/>
    <preference id="penumbra.console.bundles" label="%bundles" category="%name" type="boolean" default="true"
        description="%description.bundles"/>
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
