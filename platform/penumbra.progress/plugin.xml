<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.views">
    <view id="penumbra.progress.view" name="%name" class="penumbra.progress.ProgressView"
        icon="icons/progress.svg" key="Mod+Shift+J" relative="penumbra.problems.view"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="penumbra.progress.cancel" label="%command.cancel" when="selection.kind == job and selection.state != cancelling"/>
  </extension>

  <extension point="penumbra.workbench.menus">
    <contextMenu in="penumbra.progress.view">
      <item command="penumbra.progress.cancel" group="job"/>
    </contextMenu>
  </extension>
</plugin>
