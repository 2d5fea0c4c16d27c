<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.views">
    <view id="penumbra.plugins.view" name="Plug-ins" class="penumbra.plugins.BundlesView"
        icon="icons/bundles.svg" key="Mod+Shift+X"/>
    <view id="penumbra.plugins.points" name="Extension Points" class="penumbra.plugins.PointsView"
        icon="icons/points.svg" relative="penumbra.plugins.view"/>
    <view id="penumbra.plugins.graph" name="Dependencies" class="penumbra.plugins.GraphView" icon="icons/graph.svg"
        relative="penumbra.plugins.view"/>
  </extension>
</plugin>
