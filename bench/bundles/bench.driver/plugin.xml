<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension-point id="events" name="Events"/>
  <extension point="bench.driver.events">
    <listener class="bench.driver.Receiver"/>
  </extension>
</plugin>
