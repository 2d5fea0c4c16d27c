import { bundle, platform } from 'penumbra-rcp';
import type { Echo } from '../../bench.isolated/main/Echo';

/** Gives the probe a process to call, as the bare application does. */
export class Activator {
  start(): void {
    Reflect.get(globalThis, 'bench').startProcess = () => ({
      remote: bundle.connect<Echo>('bench.isolated/bench.isolated.Echo'),
      end: async () => platform.reload((await platform.read()).find(({ id }) => id === 'bench.isolated')!.location),
    });
  }
}
