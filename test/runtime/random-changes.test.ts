import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runBundles } from '../support/platform';
import { activator, LAZY, merge, OWN_PROCESS, point, requiring } from '../support/specs';

const IDS = ['a', 'b', 'c', 'd'];
const id = fc.constantFrom(...IDS);
const mark = fc.integer({ min: 1, max: 99 });
/** A place may hold any bundle, so that two places come to hold the same one. */
const place = fc.constantFrom('one', 'two', 'three', 'four', 'five');

const step = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({
      kind: fc.constant('install'),
      place,
      id,
      mark,
      version: fc.constantFrom('1.0.0', '2.0.0'),
      needs: fc.subarray(IDS, { maxLength: 2 }),
      optional: fc.boolean(),
      extending: id,
      lazy: fc.boolean(),
      ownProcess: fc.constantFrom(false, false, true),
    }),
  },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant('edit'), place, mark }) },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant('remove'), place }) },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant('rename'), place, to: place }) },
  { weight: 3, arbitrary: fc.record({ kind: fc.constant('pause'), ms: fc.constantFrom(0, 20, 55, 120) }) },
);

async function perform(folder: string, change: any) {
  const at = join(folder, change.place ?? '');
  if (change.kind === 'pause') await new Promise((resolve) => setTimeout(resolve, change.ms));
  if (change.kind === 'remove' || change.kind === 'install') rmSync(at, { recursive: true, force: true });
  if (change.kind === 'edit' && existsSync(at))
    writeFiles(at, { 'main/mark.ts': `export const mark = ${change.mark};` });
  if (change.kind === 'rename' && existsSync(at) && !existsSync(join(folder, change.to)))
    renameSync(at, join(folder, change.to));
  if (change.kind !== 'install') return;
  const needs = change.needs
    .filter((other) => other !== change.id)
    .map((other) => other + (change.optional ? ';resolution:=optional' : ''));
  const spec = merge(
    // The sleeping job shows which code is running, and would show a bundle that was left running too.
    activator(`start() { new Job(bundle.id + ' ' + mark, () => {}).schedule(1e9); }`, `import { mark } from './mark';`),
    point('p'),
    { pluginXml: `<extension point="${change.extending}.p"><item mark="${change.mark}"/></extension>` },
    { files: { 'main/mark.ts': `export const mark = ${change.mark};` } },
    { headers: { 'Bundle-SymbolicName': `${change.id};singleton:=true`, 'Bundle-Version': change.version } },
    needs.length > 0 ? requiring(needs.join(',')) : {},
    change.lazy ? LAZY : {},
    change.ownProcess ? OWN_PROCESS : {},
  );
  writeBundle(folder, change.place, spec);
}

async function stateOf({ platform, jobs, problems, registry }: Awaited<ReturnType<typeof runBundles>>) {
  return {
    bundles: (await platform.read()).map(
      ({ location, id: name, version, state }) => `${location} ${name} ${version} ${state}`,
    ),
    processes: (await platform.getProcesses()).flatMap(({ bundle }) => bundle ?? []).toSorted(),
    running: (await jobs.read()).map(({ name }) => name).toSorted(),
    problems: (await problems.read()).map(({ file, line, code }) => `${file}:${line} ${code}`).toSorted(),
    elements: IDS.map((name) =>
      registry.getConfigurationElementsFor(`${name}.p`).map((one) => [one.contributor, one.attributes.mark]),
    ),
  };
}

test(
  'any sequence of installs, edits, renames and removals ends in the state that a fresh start gives',
  { timeout: 240_000 },
  async () => {
    const property = fc.asyncProperty(fc.array(step, { minLength: 12, maxLength: 25 }), async (changes) => {
      const folder = tempFolder();
      const live = await runBundles({}, { folder, watch: true });
      for (const change of changes) await perform(folder, change);
      const fresh = await runBundles({}, { folder });
      const expected = await stateOf(fresh);
      await fresh.stop();
      await expect.poll(() => stateOf(live)).toEqual(expected);
      await live.stop();
    });
    await fc.assert(property, { seed: Number(process.env.SEED ?? 2026), numRuns: 15, endOnFailure: true });
  },
);
