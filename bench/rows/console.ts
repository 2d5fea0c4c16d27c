import { setTimeout as sleep } from 'node:timers/promises';
import { folderWith, startPenumbra } from '../app';
import { alternate, type Benchmark, pick } from '../measure';

const LAST_LINE = 'The last line';

/** No task can have been longer than the longest gap between two beats of a quick timer. */
const HEARTBEAT = `{
  let last = performance.now();
  window.longestGap = 0;
  setInterval(() => {
    window.longestGap = Math.max(window.longestGap, performance.now() - last);
    last = performance.now();
  }, 4);
}`;

export const consoleFlood: Benchmark = async ({ runs }) => {
  if (process.platform !== 'linux') return 'it reads /proc';
  const [data, plugins] = [folderWith(), folderWith('bench/bundles/bench.driver')];
  const print = async (lines: number): Promise<{ ms: number; memory: number; task: number }> => {
    const app = startPenumbra(data, plugins);
    await app.ask('shown', '[role=log]', '');
    await sleep(1000);
    await app.ask('evaluate', HEARTBEAT);
    const began = Date.now();
    await app.ask('printLines', lines, LAST_LINE);
    const ms = (await app.ask<number>('shown', '[role=log]', LAST_LINE)) - began;
    const sample = { ms, memory: app.memory(), task: await app.ask<number>('evaluate', 'longestGap') };
    await app.quit();
    return sample;
  };
  const samples = await alternate(
    runs,
    () => print(1_000_000),
    () => print(100_000),
  );
  return [
    { name: 'A million console lines, against 100,000', unit: 'ms', ...pick(samples, 'ms'), bound: { atMost: 11 } },
    { name: 'Memory right after them', unit: 'MiB', ...pick(samples, 'memory'), bound: { atMost: 1.35 } },
    { name: 'The longest task in the window', unit: 'ms', ...pick(samples, 'task'), bound: { atMost: 2 } },
  ];
};
