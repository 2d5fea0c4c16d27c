<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension-point id="listener" name="Time Listeners" schema="schema/listener.exsd"/>

  <extension point="penumbra.workbench.preferences">
    <preference id="example.time.core.interval" label="Interval" category="Time" type="number" default="10"
        min="0.1" max="86400" description="Seconds from one broadcast of the time to the next."/>
  </extension>

  <extension point="penumbra.actions.handlers">
    <ActionHandler id="example.time.core.worldTime" handlerClass="example.time.core.WorldTime"/>
  </extension>
</plugin>
