<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.views">
    <view id="penumbra.preferences.view" name="Preferences" class="penumbra.preferences.PreferencesView"
        icon="icons/preferences.svg" key="Mod+,"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="penumbra.preferences.reset" label="Reset Preference" when="selection.kind == preference"/>
  </extension>

  <extension point="penumbra.workbench.menus">
    <contextMenu in="penumbra.preferences.view">
      <item command="penumbra.workbench.copy" group="edit" label="Copy Id"/>
      <item command="penumbra.preferences.reset" group="value"/>
    </contextMenu>
  </extension>
</plugin>
