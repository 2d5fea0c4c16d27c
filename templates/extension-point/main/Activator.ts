import { type BundleActivator, log, registry } from 'penumbra-rcp';

const POINT = '__ID__.greeters';

/** Asks every greeter, now and whenever one comes or goes. */
export class Activator implements BundleActivator {
  start(): void {
    registry.onChange(() => void greetAll(), POINT);
    void greetAll();
  }
}

async function greetAll(): Promise<void> {
  for (const element of registry.getConfigurationElementsFor(POINT)) {
    try {
      // After "penumbra types", this is a Greeter, and the attribute's name is checked.
      const greeter = await element.createExecutableExtension('class');
      console.log(`${element.getAttribute('language')}: ${await greeter.greet('world')}`);
    } catch (error) {
      log.error(`The greeter of ${element.contributor} failed`, error);
    }
  }
}
