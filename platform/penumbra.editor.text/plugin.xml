<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension-point id="languages" name="Languages" schema="schema/languages.exsd"/>

  <extension point="penumbra.workbench.editors">
    <editor id="penumbra.editor.text" name="%name" class="penumbra.editor.text.TextEditor"
        icon="icons/text.svg" extensions="*"/>
  </extension>

  <extension point="penumbra.editor.text.languages">
    <language id="typescript" name="TypeScript" extensions="ts,mts,cts" class="penumbra.editor.text.languages.Script">
      <server class="penumbra.editor.text.TypeScriptServer"/>
    </language>
    <language id="typescriptreact" name="TypeScript" extensions="tsx" class="penumbra.editor.text.languages.Script">
      <server class="penumbra.editor.text.TypeScriptServer"/>
    </language>
    <language id="javascript" name="JavaScript" extensions="js,jsx,mjs,cjs"
        class="penumbra.editor.text.languages.Script"/>
    <language id="xml" name="XML" extensions="xml,exsd,xsd,xsl,xslt,svg,xhtml,product"
        class="penumbra.editor.text.languages.Xml"/>
    <language id="json" name="JSON" extensions="json" class="penumbra.editor.text.languages.Json"/>
    <language id="css" name="CSS" extensions="css" class="penumbra.editor.text.languages.Css"/>
    <language id="manifest" name="Manifest" extensions="mf" class="penumbra.editor.text.languages.Manifest"/>
    <language id="properties" name="Properties" extensions="properties,prefs"
        class="penumbra.editor.text.languages.Properties"/>
  </extension>

  <!-- They are enabled wherever the editor's component is shown, which may be a page of another editor. -->
  <extension point="penumbra.workbench.commands">
    <command id="penumbra.editor.text.find" label="%command.find" menu="Edit" key="Mod+F" when="editor"/>
    <command id="penumbra.editor.text.findNext" label="%command.findNext" key="Mod+G" when="editor"/>
    <command id="penumbra.editor.text.findPrevious" label="%command.findPrevious" key="Mod+Shift+G" when="editor"/>
    <command id="penumbra.editor.text.selectNext" label="%command.selectNext" key="Mod+D" when="editor"/>
    <command id="penumbra.editor.text.goToLine" label="%command.goToLine" menu="Edit" key="Mod+L" when="editor"/>
    <command id="penumbra.editor.text.nextProblem" label="%command.nextProblem" key="F8" when="editor"/>
    <command id="penumbra.editor.text.previousProblem" label="%command.previousProblem" key="Shift+F8" when="editor"/>
    <command id="penumbra.editor.text.comment" label="%command.comment" key="Mod+/" when="editor"/>
    <command id="penumbra.editor.text.complete" label="%command.complete" key="Ctrl+Space" when="editor"/>
    <command id="penumbra.editor.text.explain" label="%command.explain" key="F2" when="editor"/>
    <command id="penumbra.editor.text.definition" label="%command.definition" key="F3" when="editor"/>
    <command id="penumbra.editor.text.rename" label="%command.rename" key="Alt+Shift+R" when="editor"/>
    <command id="penumbra.editor.text.wrap" label="%command.wrap" when="editor"/>
    <command id="penumbra.editor.text.compare" label="%command.compare" action="penumbra.editor.text.compare"
        when="editor"/>
  </extension>

  <extension point="penumbra.actions.handlers">
    <ActionHandler id="penumbra.editor.text.compare" handlerClass="penumbra.editor.text.Compare"/>
  </extension>

  <extension point="penumbra.workbench.preferences">
    <preference id="penumbra.editor.text.fontSize" label="%preference.fontSize" category="%name" type="number"
        default="13" min="8" max="40" description="%preference.fontSize.description"/>
    <preference id="penumbra.editor.text.tabWidth" label="%preference.tabWidth" category="%name" type="number"
        default="4" min="1" max="16" description="%preference.tabWidth.description"/>
  </extension>
</plugin>
