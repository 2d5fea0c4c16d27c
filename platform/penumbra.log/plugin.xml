<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.views">
    <view id="penumbra.log.view" name="%name" class="penumbra.log.LogView"
        icon="icons/log.svg" key="Mod+Shift+L" relative="penumbra.problems.view"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="penumbra.log.clear" label="%command.clear"/>
  </extension>

  <extension point="penumbra.workbench.menus">
    <contextMenu in="penumbra.log.view">
      <item command="penumbra.workbench.copy" group="edit"/>
      <item command="penumbra.log.clear" group="content"/>
    </contextMenu>
  </extension>
</plugin>
