<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.actions.handlers">
    <ActionHandler id="penumbra.runtime.enable" handlerClass="penumbra.runtime.Manage"/>
    <ActionHandler id="penumbra.runtime.disable" handlerClass="penumbra.runtime.Manage"/>
    <ActionHandler id="penumbra.runtime.isolate" handlerClass="penumbra.runtime.Manage"/>
    <ActionHandler id="penumbra.runtime.share" handlerClass="penumbra.runtime.Manage"/>
    <ActionHandler id="penumbra.runtime.endProcess" handlerClass="penumbra.runtime.Manage"/>
    <ActionHandler id="penumbra.runtime.report" handlerClass="penumbra.runtime.SupportReport"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="penumbra.runtime.report" label="%report.command" action="penumbra.runtime.report" menu="Help"/>
  </extension>
</plugin>
