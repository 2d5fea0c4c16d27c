<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.views">
    <view id="penumbra.problems.view" name="Problems" class="penumbra.problems.ProblemsView"
        icon="icons/problems.svg" key="Mod+Shift+M"/>
  </extension>
</plugin>
