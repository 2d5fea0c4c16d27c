<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="example.time.core.listener">
    <listener class="example.time.ui.ConsoleListener"/>
  </extension>

  <extension point="penumbra.workbench.views">
    <view id="example.time.ui.clock" name="Clock" class="example.time.ui.Clock" icon="icons/clock.svg"
        open="true" relative="penumbra.console.view" relationship="right" ratio="0.24"/>
  </extension>

  <extension point="penumbra.actions.handlers">
    <ActionHandler id="example.time.ui.showTime" handlerClass="example.time.ui.ShowTime"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="example.time.ui.showTime" label="Show time now" action="example.time.ui.showTime"
        menu="Time" key="Mod+T"/>
  </extension>
</plugin>
