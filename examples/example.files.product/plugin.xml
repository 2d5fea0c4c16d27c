<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.product">
    <product name="Files" icon="icons/files.png" about="%about" dataFolder="Penumbra Files"
        perspective="example.files.navigator.perspective" developerTools="false">
      <fileType extension="csv" name="%csv" mediaType="text/csv"/>
      <fileType extension="tsv" name="%tsv" mediaType="text/tab-separated-values"/>
    </product>
  </extension>
</plugin>
