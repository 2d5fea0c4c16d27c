import { setTimeout as sleep } from 'node:timers/promises';
import { type App, folderWith, memoryOf, startBare, startPenumbra } from '../app';
import { alternate, type Benchmark, pick } from '../measure';

const CALLS = 2000;
const REST_MS = 3000;

interface Sample {
  readonly firstMs: number;
  readonly callMs: number;
  readonly memory: number;
}

export const ownProcess: Benchmark = async ({ runs }) => {
  if (process.platform !== 'linux') return 'it reads /proc';
  const ours = startPenumbra(folderWith(), folderWith('bench/bundles/bench.caller', 'bench/bundles/bench.isolated'));
  await ours.ask('shown', '[role=log]', '');
  const bare = startBare(folderWith());
  await bare.ask('shown', 'p', 'Hello');
  const samples = await alternate(
    runs,
    () => sample(ours),
    () => sample(bare),
  );
  await Promise.all([ours.quit(), bare.quit()]);
  const name = "A call to a bundle in its own process, against a bare `utilityProcess`'s round trip";
  return [
    { name, unit: 'ms', ...pick(samples, 'callMs'), bound: { atMost: 2 } },
    {
      name: 'The first call, which starts the process',
      unit: 'ms',
      ...pick(samples, 'firstMs'),
      bound: { atMost: 2 },
    },
    { name: 'The memory of that process at rest', unit: 'MiB', ...pick(samples, 'memory'), bound: { atMost: 1.3 } },
  ];
};

async function sample(app: App): Promise<Sample> {
  const { firstMs, pid } = await app.ask<{ firstMs: number; pid: number }>('firstCall');
  await sleep(REST_MS);
  const memory = memoryOf(pid);
  return { firstMs, memory, callMs: await app.ask<number>('callAndEnd', CALLS) };
}
