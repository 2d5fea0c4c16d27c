<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.editors">
    <editor id="penumbra.editor.text" name="Text Editor" class="penumbra.editor.text.TextEditor"
        icon="icons/text.svg" extensions="*"/>
  </extension>

  <!-- They are enabled wherever the editor's component is shown, which may be a page of another editor. -->
  <extension point="penumbra.workbench.commands">
    <command id="penumbra.editor.text.find" label="Find and Replace…" menu="Edit" key="Mod+F" when="editor"/>
    <command id="penumbra.editor.text.findNext" label="Find Next" key="Mod+G" when="editor"/>
    <command id="penumbra.editor.text.findPrevious" label="Find Previous" key="Mod+Shift+G" when="editor"/>
    <command id="penumbra.editor.text.selectNext" label="Select Next Occurrence" key="Mod+D" when="editor"/>
    <command id="penumbra.editor.text.goToLine" label="Go to Line…" menu="Edit" key="Mod+L" when="editor"/>
    <command id="penumbra.editor.text.nextProblem" label="Next Problem" key="F8" when="editor"/>
    <command id="penumbra.editor.text.previousProblem" label="Previous Problem" key="Shift+F8" when="editor"/>
    <command id="penumbra.editor.text.comment" label="Toggle Comment" key="Mod+/" when="editor"/>
    <command id="penumbra.editor.text.complete" label="Complete" key="Ctrl+Space" when="editor"/>
    <command id="penumbra.editor.text.explain" label="Explain What Is at the Cursor" key="F2" when="editor"/>
    <command id="penumbra.editor.text.wrap" label="Wrap Long Lines" when="editor"/>
  </extension>
</plugin>
