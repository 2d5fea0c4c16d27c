<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.views">
    <view id="penumbra.progress.view" name="Progress" class="penumbra.progress.ProgressView"
        icon="icons/progress.svg" key="Mod+Shift+J" relative="penumbra.problems.view"/>
  </extension>
</plugin>
