import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BundleInfo } from '../../src/api';
import { INSTALLATION } from '../../src/kernel/installation';
import { App, folderWith, startBare, startCommand, startPenumbra } from '../app';
import { alternate, type Benchmark, pick } from '../measure';

const TIME_BUNDLES = join(INSTALLATION, 'plugins');
/** Long enough for start-up work to end, and for the compiler's process to have been let go. */
const REST_MS = 7000;
/** Long enough for a launch to write the caches that the next one reads. */
const CACHING_MS = 1500;

const FIRST_PAINT = `new Promise((resolve) =>
  new PerformanceObserver((list) => resolve(performance.timeOrigin + list.getEntries()[0].startTime))
    .observe({ type: 'paint', buffered: true }))`;

export async function untilPainted(app: App): Promise<number> {
  return (await app.ask<number>('evaluate', FIRST_PAINT)) - app.launchedAt;
}

export async function untilTimeShows(app: App): Promise<number> {
  return (await app.ask<number>('shown', '[role=log]', 'Current time in Core')) - app.launchedAt;
}

export async function thenQuit<Value>(app: App, measure: (app: App) => Promise<Value>): Promise<Value> {
  return measure(app).finally(() => app.quit());
}

export function timeLaunch(started: App): Promise<number> {
  return thenQuit(started, (app) => untilTimeShows(app).finally(() => sleep(CACHING_MS)));
}

export function timeCommand(data: string, ...more: string[]): Promise<number> {
  return timeLaunch(startCommand(data, TIME_BUNDLES, ...more));
}

/** The time until `ready`, and the memory a while later. */
function launchAndRest(app: App, ready: (app: App) => Promise<number>): Promise<{ ms: number; memory: number }> {
  return thenQuit(app, async () => {
    const ms = await ready(app);
    await sleep(REST_MS);
    return { ms, memory: app.memory() };
  });
}

export const launch: Benchmark = async ({ runs }) => {
  if (process.platform !== 'linux') return 'it reads /proc';
  const [data, bareData] = [folderWith(), folderWith()];
  const samples = await alternate(
    runs,
    () => launchAndRest(startPenumbra(data, TIME_BUNDLES), untilTimeShows),
    () => launchAndRest(startBare(bareData), untilPainted),
  );
  const name = "Electron's start to the first time line, against a bare window's first paint";
  return [
    { name, unit: 'ms', ...pick(samples, 'ms'), bound: { atMost: 2.3 } },
    {
      name: 'Memory at rest, against a bare window',
      unit: 'MiB',
      ...pick(samples, 'memory'),
      bound: { atMost: 1.27 },
    },
  ];
};

export const eclipse: Benchmark = async ({ runs, eclipse: program }) => {
  if (!program) return 'it needs --eclipse';
  const data = folderWith();
  const untilShown = (app: App): Promise<number> => app.nextLine('SHOWN').then(() => Date.now() - app.launchedAt);
  const samples = await alternate(
    runs,
    () => launchAndRest(startCommand(data, TIME_BUNDLES), untilTimeShows),
    () => launchAndRest(new App(program, []), untilShown),
  );
  const [time, memory] = [pick(samples, 'ms'), pick(samples, 'memory')];
  return [
    {
      name: '`penumbra run` to the first time line, against Eclipse RCP',
      unit: 'ms',
      ...time,
      bound: { atMost: 0.4 },
    },
    { name: "Memory at rest, with the command's own process", unit: 'MiB', ...memory, bound: { atMost: 2 } },
  ];
};

export const first: Benchmark = async ({ runs }) => {
  const warm = folderWith();
  const samples = await alternate(
    runs,
    () => timeCommand(folderWith()),
    () => timeCommand(warm),
  );
  const name = 'The very first launch, on an empty data folder, against a later one';
  return [{ name, unit: 'ms', ...samples, bound: { atMost: 2 } }];
};

export const crowded: Benchmark = async ({ runs, workload }) => {
  if (!workload) return 'it needs --workload';
  const [data, plainData] = [folderWith(), folderWith()];
  const samples = await alternate(
    runs,
    () => timeCommand(data, workload),
    () => timeCommand(plainData),
  );
  const app = startPenumbra(folderWith(), TIME_BUNDLES, workload, folderWith('bench/bundles/bench.driver'));
  await untilTimeShows(app);
  const bundles = await thenQuit(app, () => app.ask<BundleInfo[]>('readBundles'));
  const used = bundles.filter(({ location, state }) => location.startsWith(workload) && state !== 'resolved');
  if (used.length > 0) throw new Error(`${used.length} bundles of the workload did not stay at "resolved"`);
  return [
    {
      name: 'A launch with 1,000 more bundles, against one without them',
      unit: 'ms',
      ...samples,
      bound: { atMost: 1.45 },
    },
  ];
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
  return [{ name, unit: 'ms', ...samples, bound: { atMost: 0.6 } }];
};

export const language: Benchmark = async ({ runs }) => {
  const launchIn = (locale: string): (() => Promise<number>) => {
    const data = folderWith();
    const preferences = { version: 1, value: { 'penumbra.workbench.locale': locale } };
    writeFileSync(join(data, 'preferences.json'), JSON.stringify(preferences));
    return () => timeLaunch(startPenumbra(data, TIME_BUNDLES));
  };
  const samples = await alternate(runs, launchIn('de'), launchIn('en'));
  return [{ name: 'A launch in German, against one in English', unit: 'ms', ...samples, bound: { atMost: 1.3 } }];
};
