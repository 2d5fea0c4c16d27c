<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="bench.driver.events">
    <listener class="bench.soak.Listener"/>
  </extension>
  <extension point="penumbra.workbench.views">
    <view id="bench.soak.view" name="Soak" class="bench.soak.View" open="true"
        relative="penumbra.console.view" relationship="right"/>
  </extension>
</plugin>
