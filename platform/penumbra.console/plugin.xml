<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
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
</plugin>
