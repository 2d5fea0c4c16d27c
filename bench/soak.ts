/** `npm run soak`: edits a bundle with a view, a job, a timer and a listener again and again, and weighs the heaps. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Answer, JobInfo } from '../src/api';
import { folderWith, runBenchmark, startPenumbra } from './app';

const RELOADS = 1000;
const REFERENCE = 100;
const MOST_GROWTH = 0.1;

type Heaps = Record<'main' | 'renderer', number>;

runBenchmark(async () => {
  const plugins = folderWith('bench/bundles/bench.driver', 'bench/bundles/bench.soak');
  const file = join(plugins, 'bench.soak', 'common', 'edition.ts');
  const original = readFileSync(file, 'utf8');
  const app = startPenumbra(folderWith(), plugins);
  const weights = new Map<number, Heaps>();
  for (let reload = 0; reload <= RELOADS; reload++) {
    if (reload > 0) writeFileSync(file, original.replace('edition 0.', `edition ${reload}.`));
    await app.ask('shown', '.bench-soak', `edition ${reload}.`);
    if (reload === 0 || reload % REFERENCE !== 0) continue;
    await sleep(1500);
    const heaps = await app.ask<Heaps>('heaps');
    weights.set(reload, heaps);
    console.log(`After ${reload} reloads: main ${mebibytes(heaps.main)}, renderer ${mebibytes(heaps.renderer)}`);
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
  return (
    [answers.length, views, jobs.length].every((count) => count === 1) &&
    growths.every((growth) => growth <= MOST_GROWTH)
  );
});

function mebibytes(bytes: number): string {
  return `${(bytes / 2 ** 20).toFixed(2)} MiB`;
}
