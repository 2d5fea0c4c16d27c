<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.workbench.views">
    <view id="penumbra.updates.view" name="%name" class="penumbra.updates.UpdatesView" icon="icons/updates.svg"/>
  </extension>

  <extension point="penumbra.actions.handlers">
    <ActionHandler id="penumbra.install.show" handlerClass="penumbra.updates.ShowUpdates"/>
  </extension>
</plugin>
