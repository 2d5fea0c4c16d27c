import { mkdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { createKernel } from '../../src/kernel/kernel';
import { type Installation, survey, surveyQuickly } from '../../src/kernel/launch';
import { shippedPlugins, tempFolder, writeBundle, writeFiles } from '../support/bundles';

function installed() {
  const request = { plugins: [shippedPlugins()], data: tempFolder(), safeMode: false };
  const [folder] = request.plugins as [string];
  writeBundle(folder, 'a', {
    pluginXml: `<extension-point id="p" name="%point"/><extension point="a.p"><item __proto__="x">text</item></extension>
      <extension point="nobody.p"/>`,
    files: { 'plugin.properties': 'point=One' },
  });
  writeFiles(folder, { 'broken/META-INF/MANIFEST.MF': 'nonsense' });
  surveyQuickly(request).remember();
  return { request, folder, file: join(request.data, 'cache', 'launch') };
}

const isFromCache = ({ inventory }: Installation) => [...inventory.entries.values()].every(({ confirm }) => confirm);

function answersOf({ inventory, product }: Installation) {
  const { resolved, problems } = inventory.analyze();
  return {
    product,
    problems: [...inventory.problems, ...problems].map((one) => JSON.stringify(one)).toSorted(),
    resolved: resolved.map(({ bundle, contribution }) => [bundle.location, bundle.name, JSON.stringify(contribution)]),
  };
}

const comparable = (installation: Installation) =>
  JSON.parse(JSON.stringify(answersOf(installation)), (_key, value) =>
    typeof value === 'string' && value.startsWith('{') ? JSON.parse(value) : value,
  );

test('a warm launch gives the answers of a cold one', () => {
  const { request } = installed();
  const warm = surveyQuickly(request);
  expect(isFromCache(warm)).toBe(true);
  expect(comparable(warm)).toEqual(comparable(survey(request)));
});

test.each<[string, (folder: string) => void]>([
  ['a new bundle', (folder) => writeBundle(folder, 'b')],
  ['a removed bundle', (folder) => rmSync(join(folder, 'a'), { recursive: true })],
  ['a renamed bundle', (folder) => renameSync(join(folder, 'a'), join(folder, 'z'))],
  ['an empty folder', (folder) => mkdirSync(join(folder, 'empty'))],
  ['a new file', (folder) => writeFiles(folder, { 'example.time.ui/renderer/ShowTime.ts': '' })],
  ['a removed class', (folder) => rmSync(join(folder, 'example.time.ui', 'main', 'ShowTime.ts'))],
  [
    'an edit that keeps the size and the date',
    (folder) => {
      const file = join(folder, 'a', 'plugin.properties');
      const { atime, mtime } = statSync(file);
      writeFileSync(file, 'point=Two');
      utimesSync(file, atime, mtime);
    },
  ],
])('%s while the application was closed is not missed', (_what, change) => {
  const { request, folder } = installed();
  const before = comparable(surveyQuickly(request));
  change(folder);
  const after = comparable(surveyQuickly(request));
  expect(after).toEqual(comparable(survey(request)));
  expect(after).not.toEqual(before);
});

test('a cache that is cut short, or has any byte changed, is passed over', () => {
  const { request, file } = installed();
  const whole = readFileSync(file);
  const property = fc.property(fc.nat(whole.length - 1), fc.boolean(), (at, isCut) => {
    const damaged = Buffer.from(isCut ? whole.subarray(0, at) : whole);
    if (!isCut) damaged[at]! ^= 1;
    writeFileSync(file, damaged);
    return !isFromCache(surveyQuickly(request));
  });
  fc.assert(property, { seed: 2026, numRuns: 20 });
});

test('bundles run from the cache, and reading them after all changes nothing', async () => {
  const { request } = installed();
  const { inventory, dataFolder } = surveyQuickly(request);
  const kernel = createKernel(inventory, { dataFolder });
  onTestFinished(() => kernel.stop());
  await kernel.start();
  await kernel.updater.settled();
  const { registry, platform } = kernel.api();
  const [before, elements] = [await platform.read(), registry.getConfigurationElementsFor('a.p')];
  expect(before.find(({ id }) => id === 'example.time.core')?.state).toBe('active');
  await kernel.updater.watch();
  expect(inventory.wasMisled).toBe(false);
  expect(registry.getConfigurationElementsFor('a.p')[0]).toBe(elements[0]);
});

test('a bundle that is disabled since is left out, although the cache has it enabled', () => {
  const { inventory } = surveyQuickly(installed().request);
  const core = inventory.bundles.filter(({ id }) => id === 'example.time.core');
  const ids = inventory.analyze(core).resolved.map(({ bundle }) => bundle.id);
  expect(ids).toContain('a');
  expect(ids.filter((id) => id.startsWith('example.time'))).toEqual([]);
});
