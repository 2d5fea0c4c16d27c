<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.editors">
    <editor id="penumbra.editor.text" name="Text Editor" class="penumbra.editor.text.TextEditor"
        icon="icons/text.svg" extensions="*"/>
  </extension>
</plugin>
