<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.views">
    <view id="penumbra.problems.view" name="%name" class="penumbra.problems.ProblemsView"
        icon="icons/problems.svg" key="Mod+Shift+M"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="penumbra.problems.reveal" label="%command.reveal" when="selection.kind == problem"/>
  </extension>

  <extension point="penumbra.workbench.menus">
    <contextMenu in="penumbra.problems.view">
      <item command="penumbra.workbench.copy" group="edit"/>
      <item command="penumbra.problems.reveal" group="open"/>
    </contextMenu>
  </extension>
</plugin>
