/**
 * `npm run soak -- [RELOADS]`: edits a bundle with a view, a job, a timer and a listener again and again, and weighs the heaps. A
 * second bundle, with styled-components and a worker, restarts with it.
 */
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Answer, JobInfo } from '../src/api';
import { INSTALLATION } from '../src/kernel/installation';
import { folderWith, runBenchmark, startPenumbra } from './app';

const RELOADS = Number(process.argv[2] ?? 10_000);
const REFERENCE = Math.ceil(RELOADS / 10);
/** A heap swings by half a megabyte from one reload to the next, so the least of this many in a row counts. */
const READINGS = 3;
/** The window's heap grows fastest in the first few hundred reloads, which a short run has to count. */
const MOST_GROWTH = REFERENCE >= 1000 ? 0.05 : 0.1;

const STYLED_COMPONENTS = ['styled-components', 'stylis', '@emotion/is-prop-valid', '@emotion/memoize'];
const COUNT_RULES =
  '[...document.styleSheets, ...document.adoptedStyleSheets].flatMap((one) => [one, ...one.cssRules]).length';

type Heaps = Record<'main' | 'renderer' | 'workers' | 'styles', number>;

runBenchmark(async () => {
  const plugins = folderWith(
    'bench/bundles/bench.driver',
    'bench/bundles/bench.soak',
    'bench/bundles/bench.soak.libraries',
  );
  for (const name of STYLED_COMPONENTS) {
    const copy = join(plugins, 'bench.soak.libraries', 'node_modules', name);
    cpSync(join(INSTALLATION, 'node_modules', name), copy, { recursive: true });
  }
  const file = join(plugins, 'bench.soak', 'common', 'edition.ts');
  const original = readFileSync(file, 'utf8');
  const app = startPenumbra(folderWith(), plugins);
  const weights = new Map<number, Heaps>();
  const readings: Heaps[] = [];
  for (let reload = 0; reload <= RELOADS; reload++) {
    if (reload > 0) writeFileSync(file, original.replace('edition 0.', `edition ${reload}.`));
    await app.ask('shown', '.bench-soak', `edition ${reload}.`);
    await app.ask('shown', '.bench-echo', `edition ${reload}.`);
    const toGo = Math.min(RELOADS, Math.ceil(reload / REFERENCE) * REFERENCE) - reload;
    if (reload === 0 || toGo >= READINGS) continue;
    await sleep(1500);
    readings.push({ ...(await app.ask<Heaps>('heaps')), styles: await app.ask<number>('evaluate', COUNT_RULES) });
    if (toGo > 0) continue;
    const heaps = readings.splice(0).reduce((least, one) => ({
      ...one,
      main: Math.min(least.main, one.main),
      renderer: Math.min(least.renderer, one.renderer),
    }));
    weights.set(reload, heaps);
    const counts = `style sheets and rules ${heaps.styles}, workers ${heaps.workers}`;
    console.log(
      `After ${reload} reloads: main ${mebibytes(heaps.main)}, renderer ${mebibytes(heaps.renderer)}, ${counts}`,
    );
  }

  const answers = (await app.ask<Answer<unknown>[]>('collect')).filter(({ bundle }) => bundle === 'bench.soak');
  await app.ask('shown', 'body', '[heard by');
  const views = (await app.ask<string>('evaluate', 'document.body.textContent')).split('[heard by').length - 1;
  const jobs = await app.ask<JobInfo[]>('readJobs');
  console.log(`One broadcast reached ${answers.length} listener and ${views} view. Jobs scheduled: ${jobs.length}.`);
  const growths = (['main', 'renderer'] as const).map((side) => {
    const growth = Number(weights.get(RELOADS)?.[side]) / Number(weights.get(REFERENCE)?.[side]) - 1;
    console.log(`The ${side} heap changed by ${(growth * 100).toFixed(1)}% from reload ${REFERENCE} to ${RELOADS}.`);
    return growth;
  });
  const [reference, last] = [weights.get(REFERENCE), weights.get(RELOADS)];
  return (
    reference?.styles === last?.styles &&
    [answers.length, views, jobs.length, last?.workers].every((count) => count === 1) &&
    growths.every((growth) => growth <= MOST_GROWTH)
  );
});

function mebibytes(bytes: number): string {
  return `${(bytes / 2 ** 20).toFixed(2)} MiB`;
}
