<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.views">
    <view id="bench.widgets.view" name="Widgets" class="bench.widgets.View" relative="penumbra.console.view"/>
  </extension>
</plugin>
