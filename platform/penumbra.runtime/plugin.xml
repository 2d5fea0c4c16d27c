<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.actions.handlers">
    <ActionHandler id="penumbra.runtime.enable" handlerClass="penumbra.runtime.SetEnabled"/>
    <ActionHandler id="penumbra.runtime.disable" handlerClass="penumbra.runtime.SetEnabled"/>
  </extension>
</plugin>
