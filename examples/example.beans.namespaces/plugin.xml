<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="example.beans.validator.namespaces">
    <namespace uri="http://example.org/schema/task" name="Tasks"
        namespaceHandler="example.beans.namespaces.TaskHandler"
        elementProvider="example.beans.namespaces.TaskProvider"/>

    <!-- This class is in lib/tiny-cache/, and is found through Bundle-ClassPath. -->
    <namespace uri="http://example.org/schema/cache" namespaceHandler="org.example.cache.CacheHandler"/>
  </extension>
</plugin>
