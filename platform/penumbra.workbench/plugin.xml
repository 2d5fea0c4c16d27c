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
  <extension-point id="languages" name="Languages" schema="schema/languages.exsd"/>

  <extension point="penumbra.workbench.perspectives">
    <perspective id="penumbra.workbench.overview" name="%product.overview">
      <place view="penumbra.console.view"/>
      <place view="penumbra.plugins.view" relative="penumbra.console.view"/>
      <place view="penumbra.problems.view" relative="penumbra.console.view" relationship="bottom" ratio="0.3"/>
      <place view="penumbra.log.view" relative="penumbra.problems.view"/>
      <place view="penumbra.progress.view" relative="penumbra.problems.view"/>
    </perspective>
    <perspective id="penumbra.workbench.develop" name="%product.development">
      <place view="penumbra.workbench.editorArea"/>
      <place view="penumbra.pde.explorer" relative="penumbra.workbench.editorArea" relationship="left" ratio="0.25"/>
      <place view="penumbra.plugins.view" relative="penumbra.pde.explorer"/>
      <place view="penumbra.problems.view" relative="penumbra.workbench.editorArea" relationship="bottom" ratio="0.26"/>
      <place view="penumbra.console.view" relative="penumbra.problems.view"/>
      <place view="penumbra.log.view" relative="penumbra.problems.view"/>
      <place view="penumbra.progress.view" relative="penumbra.problems.view"/>
      <place view="penumbra.plugins.points" relative="penumbra.problems.view"/>
      <place view="penumbra.plugins.graph" relative="penumbra.problems.view"/>
    </perspective>
  </extension>

  <extension point="penumbra.workbench.preferences">
    <preference id="penumbra.workbench.theme" label="%product.theme" category="%product.appearance" type="choice" default="system"
        description="%product.theme.description">
      <option value="system" label="%product.followSystem"/>
      <option value="light" label="%product.theme.light"/>
      <option value="dark" label="%product.theme.dark"/>
    </preference>
    <!-- The kernel adds an option for each language. -->
    <preference id="penumbra.workbench.locale" label="%product.language" category="%product.appearance" type="choice"
        default="system" description="%product.language.description">
      <option value="system" label="%product.followSystem"/>
    </preference>
    <!-- The kernel sets its default from the product, and shows it only where the two differ. -->
    <preference id="penumbra.workbench.developerTools" label="%product.developerTools" category="%product.appearance"
        type="boolean" default="true" description="%product.developerTools.description"/>
  </extension>

  <extension point="penumbra.workbench.languages">
    <language locale="de" name="Deutsch"/>
    <language locale="en" name="English"/>
  </extension>
</plugin>
