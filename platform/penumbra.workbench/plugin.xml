<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension-point id="views" name="Views" schema="schema/views.exsd"/>
  <extension-point id="editors" name="Editors" schema="schema/editors.exsd"/>
  <extension-point id="documents" name="Document Providers" schema="schema/documents.exsd"/>
  <extension-point id="perspectives" name="Perspectives" schema="schema/perspectives.exsd"/>
  <extension-point id="commands" name="Commands" schema="schema/commands.exsd"/>
  <extension-point id="menus" name="Menus" schema="schema/menus.exsd"/>
  <extension-point id="preferences" name="Preferences" schema="schema/preferences.exsd"/>
  <extension-point id="policy" name="Window Policy" schema="schema/policy.exsd"/>
  <extension-point id="product" name="Product" schema="schema/product.exsd"/>

  <extension point="penumbra.workbench.perspectives">
    <perspective id="penumbra.workbench.overview" name="Overview">
      <place view="penumbra.console.view"/>
      <place view="penumbra.plugins.view" relative="penumbra.console.view"/>
      <place view="penumbra.problems.view" relative="penumbra.console.view" relationship="bottom" ratio="0.3"/>
      <place view="penumbra.log.view" relative="penumbra.problems.view"/>
      <place view="penumbra.progress.view" relative="penumbra.problems.view"/>
    </perspective>
    <perspective id="penumbra.workbench.develop" name="Plug-in Development">
      <place view="penumbra.workbench.editorArea"/>
      <place view="penumbra.plugins.view" relative="penumbra.workbench.editorArea" relationship="left" ratio="0.25"/>
      <place view="penumbra.problems.view" relative="penumbra.workbench.editorArea" relationship="bottom" ratio="0.26"/>
      <place view="penumbra.console.view" relative="penumbra.problems.view"/>
      <place view="penumbra.log.view" relative="penumbra.problems.view"/>
      <place view="penumbra.progress.view" relative="penumbra.problems.view"/>
      <place view="penumbra.plugins.points" relative="penumbra.problems.view"/>
      <place view="penumbra.plugins.graph" relative="penumbra.problems.view"/>
    </perspective>
  </extension>

  <extension point="penumbra.workbench.preferences">
    <preference id="penumbra.workbench.theme" label="Theme" category="Appearance" type="choice" default="system"
        description="The colours of the window.">
      <option value="system" label="Follow the system"/>
      <option value="light" label="Light"/>
      <option value="dark" label="Dark"/>
    </preference>
  </extension>
</plugin>
