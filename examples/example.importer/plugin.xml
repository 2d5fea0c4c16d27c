<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.actions.handlers">
    <ActionHandler id="example.importer.run" handlerClass="example.importer.Import"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="example.importer.run" label="Import sample records" action="example.importer.run" menu="File"/>
  </extension>
</plugin>
