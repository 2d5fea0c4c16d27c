<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.views">
    <view id="penumbra.preferences.view" name="Preferences" class="penumbra.preferences.PreferencesView"
        icon="icons/preferences.svg" key="Mod+,"/>
  </extension>
</plugin>
