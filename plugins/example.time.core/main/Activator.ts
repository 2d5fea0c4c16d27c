import { Broadcaster, type BundleActivator, Job, preferences } from 'penumbra-rcp';
import { CoreClock } from '../common/clock';
import { LISTENER_POINT, type TimeListener } from '../common/listener';

const INTERVAL = 'example.time.core.interval';

/** It needs no `stop()`: the job, the broadcaster and the subscription all end with the bundle. */
export class Activator implements BundleActivator {
  start(): void {
    const broadcaster = new Broadcaster<TimeListener>(LISTENER_POINT);
    const job: Job = new Job('Time Broadcast Job', () => {
      // The next run is booked first, so that it comes even if this one throws.
      job.schedule(preferences.get<number>(INTERVAL) * 1000);
      const at = Date.now();
      broadcaster.send('eventOccurred', { at, message: `Current time in Core is ${new CoreClock().format(at)}` });
    });

    broadcaster.open(job.name);
    job.schedule();

    preferences.onChange((id) => {
      if (id === INTERVAL && job.cancel()) job.schedule();
    });
  }
}
