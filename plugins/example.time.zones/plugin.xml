<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.actions.handlers">
    <ActionHandler id="example.time.zones.convert" handlerClass="example.time.zones.Convert"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="example.time.zones.show" label="Show world time" action="example.time.core.worldTime" menu="Time"/>
  </extension>
</plugin>
