<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension-point id="handlers" name="Action Handlers" schema="schema/handlers.exsd"/>
</plugin>
