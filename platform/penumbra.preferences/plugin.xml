<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.views">
    <view id="penumbra.preferences.view" name="%name" class="penumbra.preferences.PreferencesView"
        icon="icons/preferences.svg" key="Mod+,"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="penumbra.preferences.reset" label="%resetCommand" when="selection.kind == preference"/>
  </extension>

  <extension point="penumbra.workbench.menus">
    <contextMenu in="penumbra.preferences.view">
      <item command="penumbra.workbench.copy" group="edit" label="%copyId"
          when="preference.penumbra.workbench.developerTools"/>
      <item command="penumbra.preferences.reset" group="value"/>
    </contextMenu>
  </extension>
</plugin>
