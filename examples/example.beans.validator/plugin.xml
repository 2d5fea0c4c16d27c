<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension-point id="namespaces" name="Namespace Handlers" schema="schema/namespaces.exsd"/>

  <extension point="penumbra.actions.handlers">
    <ActionHandler id="example.beans.validator.validate" handlerClass="example.beans.validator.Validate"/>
    <ActionHandler id="example.beans.validator.choose" handlerClass="example.beans.validator.ValidateChosen"/>
    <ActionHandler id="example.beans.validator.sample" handlerClass="example.beans.validator.ValidateSample"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="example.beans.validator.sample" label="Validate the sample beans file"
        action="example.beans.validator.sample" menu="Beans"/>
    <command id="example.beans.validator.choose" label="Validate a beans file…"
        action="example.beans.validator.choose" menu="Beans"/>
  </extension>
</plugin>
