import { Job } from 'penumbra-rcp';
import { BALLAST, EDITION } from '../common/edition';

/** It cleans nothing up. */
export class Activator {
  start(): void {
    const job: Job = new Job(`Soak ${EDITION}`, () => job.schedule(BALLAST.length));
    job.schedule();
    setInterval(() => BALLAST.reverse(), 1000);
    process.stdout.write(`Started ${EDITION}\n`);
  }
}
