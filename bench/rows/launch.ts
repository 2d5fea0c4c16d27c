import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BundleInfo } from '../../src/api';
import { INSTALLATION } from '../../src/kernel/installation';
import { type App, folderWith, startBare, startPenumbra } from '../app';
import { alternate, type Benchmark } from '../measure';

const TIME_BUNDLES = join(INSTALLATION, 'plugins');
/** Long enough for start-up work to end, and for the compiler's process to have been let go. */
const REST_MS = 7000;

const FIRST_PAINT = `new Promise((resolve) =>
  new PerformanceObserver((list) => resolve(performance.timeOrigin + list.getEntries()[0].startTime))
    .observe({ type: 'paint', buffered: true }))`;

async function untilPainted(app: App): Promise<number> {
  return (await app.ask<number>('evaluate', FIRST_PAINT)) - app.launchedAt;
}

async function untilTimeShows(app: App): Promise<number> {
  return (await app.ask<number>('shown', '[role=log]', 'Current time in Core')) - app.launchedAt;
}

async function thenQuit<Value>(app: App, measure: (app: App) => Promise<Value>): Promise<Value> {
  return measure(app).finally(() => app.quit());
}

function compareLaunches(runs: number, ...plugins: string[]): Promise<{ ours: number[]; baseline: number[] }> {
  const [data, bareData] = [folderWith(), folderWith()];
  return alternate(
    runs,
    () => thenQuit(startPenumbra(data, TIME_BUNDLES, ...plugins), untilTimeShows),
    () => thenQuit(startBare(bareData), untilPainted),
  );
}

export const launch: Benchmark = async ({ runs }) => {
  const name = "Launch to the first time line, against a bare window's first paint";
  return [{ name, unit: 'ms', ...(await compareLaunches(runs)), target: { atMost: 1.75 } }];
};

export const first: Benchmark = async ({ runs }) => {
  const [cold, warm] = [folderWith(), folderWith()];
  const launchIn = (data: string): Promise<number> => thenQuit(startPenumbra(data, TIME_BUNDLES), untilTimeShows);
  await launchIn(warm);
  const launchCold = (): Promise<number> => {
    rmSync(join(cold, 'cache'), { recursive: true, force: true });
    return launchIn(cold);
  };
  const samples = await alternate(runs, launchCold, () => launchIn(warm));
  return [
    { name: 'Launch with nothing compiled yet, against a later one', unit: 'ms', ...samples, target: { atMost: 1.4 } },
  ];
};

export const crowded: Benchmark = async ({ runs, workload }) => {
  if (!workload) return 'it needs --workload';
  const samples = await compareLaunches(runs, workload);
  const app = startPenumbra(folderWith(), TIME_BUNDLES, workload, folderWith('bench/bundles/bench.driver'));
  await untilTimeShows(app);
  const bundles = await thenQuit(app, () => app.ask<BundleInfo[]>('readBundles'));
  const used = bundles.filter(({ location, state }) => location.startsWith(workload) && state !== 'resolved');
  if (used.length > 0) throw new Error(`${used.length} bundles of the workload did not stay at "resolved"`);
  return [
    {
      name: 'The same with 1,000 more bundles, none of their code loaded',
      unit: 'ms',
      ...samples,
      target: { atMost: 3 },
    },
  ];
};

export const rest: Benchmark = async ({ runs }) => {
  if (process.platform !== 'linux') return 'it reads /proc';
  const [data, bareData] = [folderWith(), folderWith()];
  const atRest = (app: App, ready: (app: App) => Promise<number>): Promise<number> =>
    thenQuit(app, () =>
      ready(app)
        .then(() => sleep(REST_MS))
        .then(() => app.memory()),
    );
  const samples = await alternate(
    Math.ceil(runs / 2),
    () => atRest(startPenumbra(data, TIME_BUNDLES), untilTimeShows),
    () => atRest(startBare(bareData), untilPainted),
  );
  return [{ name: 'Memory at rest, against a bare window', unit: 'MiB', ...samples, target: { atMost: 1.35 } }];
};

export const drop: Benchmark = async ({ runs, workload }) => {
  if (!workload) return 'it needs --workload';
  const [folder, bareData] = [folderWith('bench/bundles/bench.driver'), folderWith()];
  const app = startPenumbra(folderWith(), TIME_BUNDLES, workload, folder);
  await untilTimeShows(app);
  let edition = 0;
  const dropOne = async (): Promise<number> => {
    // New content under a new name, so that nothing comes from the cache.
    const bundle = join(folderWith('bench/bundles/bench.soak'), 'bench.soak');
    const [file, copy] = [join(bundle, 'common', 'edition.ts'), join(folder, `dropped-${++edition}`)];
    writeFileSync(file, readFileSync(file, 'utf8').replace('edition 0.', `edition ${edition}.`));
    await sleep(REST_MS);
    const began = performance.now();
    cpSync(bundle, copy, { recursive: true });
    await app.nextLine(`Started edition ${edition}.`);
    const took = performance.now() - began;
    await sleep(1000);
    rmSync(copy, { recursive: true });
    await sleep(1000);
    return took;
  };
  const samples = await thenQuit(app, () =>
    alternate(runs, dropOne, () => thenQuit(startBare(bareData), untilPainted)),
  );
  const name = 'Dropping a bundle in until it runs, with 1,000 installed, against a bare launch';
  return [{ name, unit: 'ms', ...samples, target: { atMost: 0.75 } }];
};
