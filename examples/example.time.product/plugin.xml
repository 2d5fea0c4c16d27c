<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <!-- "penumbra package plugins examples/example.time.product" makes a desktop app of the time application. -->
  <extension point="penumbra.workbench.product">
    <product name="Timekeeper" icon="icons/timekeeper.png" about="Tells the time, and takes plug-ins."
        perspective="example.time.product.perspective" dataFolder="Timekeeper"/>
  </extension>

  <extension point="penumbra.workbench.perspectives">
    <perspective id="example.time.product.perspective" name="Time">
      <place view="example.time.ui.clock"/>
      <place view="penumbra.console.view" relative="example.time.ui.clock" relationship="bottom" ratio="0.6"/>
    </perspective>
  </extension>
</plugin>
