<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.actions.handlers">
    <ActionHandler id="__ID__.greet" handlerClass="__ID__.Greet"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="__ID__.greet" label="Greet from __NAME__" action="__ID__.greet" menu="Tools"/>
  </extension>
</plugin>
