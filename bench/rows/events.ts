import { type App, folderWith, startBare, startPenumbra } from '../app';
import { alternate, type Benchmark, median } from '../measure';

const EVENTS = 100_000;
const LONE = { count: 60, gapMs: 15 };

export const events: Benchmark = async ({ runs }) => {
  const ours = startPenumbra(folderWith(), folderWith('bench/bundles/bench.driver'));
  const bare = startBare(folderWith());
  await ours.ask('shown', '[role=log]', '');
  await bare.ask('shown', 'p', 'Hello');
  const throughput = await alternate(
    runs,
    () => flood(ours),
    () => flood(bare),
  );
  const latency = await alternate(
    runs,
    () => lone(ours),
    () => lone(bare),
  );
  await Promise.all([ours.quit(), bare.quit()]);
  return [
    {
      name: '100,000 events to the window, against `webContents.send`',
      unit: 'events/s',
      ...throughput,
      bound: { atLeast: 3 },
    },
    { name: 'One lone event, against `webContents.send`', unit: 'ms', ...latency, bound: { atMost: 2 } },
  ];
};

async function flood(app: App): Promise<number> {
  const { inOrder, ms } = await app.ask<{ inOrder: number; ms: number }>('flood', EVENTS);
  if (inOrder !== EVENTS) throw new Error(`Only ${inOrder} of ${EVENTS} events arrived in order`);
  return (EVENTS / ms) * 1000;
}

async function lone(app: App): Promise<number> {
  return median(await app.ask<number[]>('loneEvents', LONE.count, LONE.gapMs));
}
