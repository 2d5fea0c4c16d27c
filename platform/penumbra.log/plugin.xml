<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.views">
    <view id="penumbra.log.view" name="Error Log" class="penumbra.log.LogView"
        icon="icons/log.svg" key="Mod+Shift+L" relative="penumbra.problems.view"/>
  </extension>
</plugin>
