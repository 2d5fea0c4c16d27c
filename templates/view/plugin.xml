<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.views">
    <view id="__ID__.view" name="__NAME__" class="__ID__.View"
        open="true" relative="penumbra.console.view" relationship="right" ratio="0.3"/>
  </extension>
</plugin>
