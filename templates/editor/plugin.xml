<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.editors">
    <editor id="__ID__.editor" name="__NAME__" class="__ID__.Editor" extensions="memo"/>
  </extension>
</plugin>
