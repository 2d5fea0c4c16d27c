import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findUnversioned, readPlatformApi } from '../../scripts/lib/platform-api';
import released from '../released/api.json';
import { copyBundle, REPOSITORY, tempFolder, writeFiles } from '../support/bundles';
import { runBundles } from '../support/platform';
import { requiring } from '../support/specs';

test('each platform bundle whose API has grown since the release has a higher minor version', async () => {
  expect(findUnversioned(released, await readPlatformApi(REPOSITORY))).toEqual([]);
});

test('a new declaration, export or schema attribute counts as growth, and a reworded description does not', async () => {
  const root = writeFiles(tempFolder(), { 'docs/api-report.md': '' });
  const copy = (name: string) => copyBundle(`platform/penumbra.${name}`, join(root, 'platform'));
  const [actions] = ['actions', 'runtime'].map(copy);
  const schema = join(actions!, 'schema', 'handlers.exsd');
  const edit = (from: string, to: string) => writeFileSync(schema, readFileSync(schema, 'utf8').replace(from, to));
  const grownBy = async (change: () => void) => {
    const before = await readPlatformApi(root);
    change();
    return findUnversioned(before, await readPlatformApi(root));
  };
  expect(await grownBy(() => edit('<documentation>', '<documentation>Now '))).toEqual([]);
  expect(await grownBy(() => edit('<attribute ', '<attribute name="more"/><attribute '))).toEqual(['penumbra.actions']);
  const exported = join(actions!, 'common', 'index.ts');
  expect(await grownBy(() => appendFileSync(exported, 'export const more = 1;'))).toEqual(['penumbra.actions']);
  expect(await grownBy(() => writeFiles(root, { 'docs/api-report.md': 'more' }))).toEqual(['penumbra.runtime']);
  const report = join(root, 'docs', 'api-report.md');
  appendFileSync(report, '\n## `penumbra.actions`\n');
  expect(await grownBy(() => appendFileSync(report, 'readonly more?: string;'))).toEqual(['penumbra.actions']);
});

test.each([
  ['1.0.0', 'resolved'],
  ['[1.0.0,1.0.0]', 'resolved'],
  ['[1.0,1.1)', 'resolved'],
  ['1.1', 'resolved'],
  ['1.99', 'unresolved'],
  ['[0.1,1.0)', 'unresolved'],
])('a plug-in that asks for the workbench in %s is %s', async (range, state) => {
  const { stateOf } = await runBundles({ a: requiring(`penumbra.workbench;bundle-version="${range}"`) });
  expect(await stateOf('a')).toBe(state);
});
