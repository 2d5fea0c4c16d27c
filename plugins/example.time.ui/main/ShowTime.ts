import { CoreClock } from 'example.time.core.clock';
import { workbench } from 'penumbra-rcp';

/** A direct call: this bundle requires Core, so it imports Core's class and calls it like any other. */
export class ShowTime {
  run(): string {
    const now = new CoreClock().format();
    workbench.notify(`The time in Core is ${now}`);
    return now;
  }
}
