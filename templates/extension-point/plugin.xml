<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension-point id="greeters" name="Greeters" schema="schema/greeters.exsd"/>

  <!-- Any other bundle can contribute in the same way. -->
  <extension point="__ID__.greeters">
    <greeter language="English" class="__ID__.English"/>
  </extension>
</plugin>
