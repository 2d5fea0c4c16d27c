import { setTimeout as sleep } from 'node:timers/promises';
import { Job, type ProgressMonitor, type Variables, workbench } from 'penumbra-rcp';

const TABLES = ['customers', 'orders', 'invoices'];

/** A job with progress, Cancel and a typed result. Start it twice: the rule makes the second wait for the first. */
export class Import {
  async run({ records = 400 }: Variables): Promise<number | undefined> {
    if (!/^\d+$/.test(String(records))) throw new TypeError(`"records" must be a whole number, not "${records}"`);
    const options = { rule: 'example.importer/database', family: 'example.importer' };
    const job = new Job('Import sample records', (monitor) => importAll(monitor, Number(records)), options);
    job.schedule();
    await workbench.showView('penumbra.progress.view');

    // A job that fails is logged by the platform.
    const outcome = await job.join();
    if (outcome.status === 'cancelled') workbench.notify('The import was cancelled');
    if (outcome.status !== 'ok') return undefined;
    workbench.notify(`Imported ${outcome.value} records`);
    return outcome.value;
  }
}

async function importAll(monitor: ProgressMonitor, records: number): Promise<number> {
  let imported = 0;
  monitor.beginTask('Importing', TABLES.length);
  for (const table of TABLES) {
    const part = monitor.split(1);
    part.beginTask(`Reading ${table}`, records);
    for (let record = 0; record < records; record++) {
      // This stands for slow input. The signal ends the wait when the user cancels.
      await sleep(25, undefined, { signal: part.signal });
      part.worked(1);
      imported++;
    }
  }
  return imported;
}
