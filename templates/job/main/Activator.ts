import { setTimeout as sleep } from 'node:timers/promises';
import { type BundleActivator, Job, type ProgressMonitor } from 'penumbra-rcp';

const STEPS = 10;

/** Works at once and then every minute. The Progress view shows the job, which ends with its bundle. */
export class Activator implements BundleActivator {
  start(): void {
    const job: Job = new Job('__NAME__', async (monitor) => {
      job.schedule(60_000);
      await work(monitor);
      console.log(`__NAME__ has done ${STEPS} steps`);
    });
    job.schedule();
  }
}

async function work(monitor: ProgressMonitor): Promise<void> {
  monitor.beginTask('Working', STEPS);
  for (let step = 1; step <= STEPS; step++) {
    monitor.subTask(`Step ${step}`);
    // Real work goes here. The signal ends the wait when the job is cancelled.
    await sleep(200, undefined, { signal: monitor.signal });
    monitor.worked(1);
  }
}
