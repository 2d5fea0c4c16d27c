import { Broadcaster, Job, jobs, platform, workbench } from 'penumbra-rcp';

interface Receiver {
  received(event: object): void;
  report(): unknown;
}

/** Gives the probe its handles on the platform. */
export class Activator {
  start(): void {
    const broadcaster = new Broadcaster<Receiver>('bench.driver.events');
    broadcaster.open();
    Object.assign(Reflect.get(globalThis, 'bench'), {
      send: (event: object) => broadcaster.send('received', event),
      report: async () => {
        await broadcaster.flush();
        const [answer] = await broadcaster.collect('report');
        return answer?.status === 'ok' ? answer.value : Promise.reject(answer?.error);
      },
      collect: () => broadcaster.collect('report'),
      printLines,
      runCommand: (id: string) => workbench.runCommand(id),
      showView: (id: string) => workbench.showView(id),
      openEditor: (path: string, line: number) => workbench.openEditor(path, { line }),
      readJobs: () => jobs.read(),
      readBundles: () => platform.read(),
    });
  }
}

function printLines(count: number, last: string): void {
  new Job('Flood', async (monitor) => {
    for (let line = 1; line < count; line++) {
      console.log(`Line ${line} of a long run of ordinary output`);
      if (line % 100 === 0) await monitor.checkpoint();
    }
    console.log(last);
  }).schedule();
}
