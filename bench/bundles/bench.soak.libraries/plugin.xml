<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.views">
    <view id="bench.soak.libraries.view" name="Libraries" class="bench.soak.libraries.View" open="true"
        relative="penumbra.console.view" relationship="bottom"/>
  </extension>
</plugin>
