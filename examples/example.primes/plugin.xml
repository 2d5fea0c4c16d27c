<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="penumbra.actions.handlers">
    <ActionHandler id="example.primes.count" handlerClass="example.primes.Count"/>
  </extension>

  <extension point="penumbra.workbench.commands">
    <command id="example.primes.count" label="Count primes" action="example.primes.count" menu="Time"/>
  </extension>
</plugin>
