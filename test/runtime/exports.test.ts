import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkFolders } from '../../src/cli/check';
import { type Files, writeBundle, writeFiles } from '../support/bundles';
import { runBundles } from '../support/platform';
import { activator, merge, requiring, talkative } from '../support/specs';

const exporting = (files: Files) => ({ headers: { 'Export-Package': 'core.api' }, files });
const user = (imports: string, value: string) =>
  merge(requiring('core'), activator(`start() { console.log(${value}); }`, `\n${imports}`));

/** What `check` and a run say, which has to be the same. */
async function problemsOf(bundles: Parameters<typeof runBundles>[0]) {
  const { folder, problems, output } = await runBundles(bundles);
  const found = await problems.read();
  expect((await checkFolders([folder])).problems).toEqual(found);
  return { output, texts: found.map((one) => `${one.line} ${one.code} ${one.message} ${one.remedy}`) };
}

test.each([
  [`import { PIONT as x } from 'core.api';`, 'core.api does not export "PIONT". Did you mean "POINT"?'],
  [`import d, { other as x } from 'core.api';`, 'core.api does not export "other". It exports POINT.'],
  [`import { action as x } from 'penumbra-rcp';`, 'penumbra-rcp does not export "action". Did you mean "actions"?'],
  [
    `import { useLive as x } from 'penumbra-rcp';`,
    'penumbra-rcp does not export "useLive". Import it from penumbra-rcp/react.',
  ],
])('%s is a problem, and never undefined', async (imports, text) => {
  const core = exporting({ 'common/api.ts': 'export const POINT = 1;' });
  expect(await problemsOf({ core, a: user(imports, 'x') })).toEqual({
    output: [],
    texts: [`2 missing-export ${text}`],
  });
});

test.each<[string, Files]>([
  ['export *', { 'common/api.ts': `export * from './x';`, 'common/x.ts': 'export const größe = 1, $x = 2;' }],
  ['a list', { 'common/api.ts': 'const a = 1, b = 2; export { a as größe, b as $x };' }],
  ['CommonJS', { 'common/api.js': 'exports.größe = 1; exports.$x = 2;' }],
  ['export =', { 'common/api.ts': 'export = { größe: 1, $x: 2 };' }],
  ['a mixture', { 'common/api.js': `import 'node:fs'; module.exports = { größe: 1, $x: 2 };` }],
])('names that are exported through %s are found, and types are not looked for', async (_way, files) => {
  const imports = `import { größe, $x, Shape } from 'core.api'; export { Kind } from 'core.api'; let s: Shape;`;
  expect(await problemsOf({ core: exporting(files), a: user(imports, 'größe + $x') })).toEqual({
    output: ['3'],
    texts: [],
  });
});

test.each([
  [`import { Shape } from 'core.api';`, 'common/api/index.ts', 'common/api/Shape.ts', './Shape'],
  [`import { Shape } from 'core.api';`, 'common/api.ts', 'common/Shape.ts', './Shape'],
  [`import { Shape } from 'core.api.Shape';`, 'common/api.ts', 'common/api/Shape.ts', './api/Shape'],
])('%s is told to export the class from %s', async (imports, entry, file, specifier) => {
  const core = exporting({ [entry]: 'export const POINT = 1;', [file]: 'export class Shape {}' });
  const { texts } = await problemsOf({ core, a: user(imports, 'Shape') });
  expect(texts).toEqual([expect.stringContaining(`exports it. Add this line there: export * from '${specifier}';`)]);
});

test('check finds a class that is not exported', async () => {
  const { folder } = await runBundles();
  const classIn = (code: string) => merge(talkative(''), { files: { 'main/Activator.ts': code } });
  writeBundle(folder, 'a', classIn('class Activator { start() {} }'));
  writeBundle(folder, 'b', classIn('export class Activater { start() {} }'));
  writeBundle(folder, 'c', classIn('export default class { start() {} }'));
  expect((await checkFolders([folder])).problems.map(({ bundle, code, remedy }) => [bundle, code, remedy])).toEqual([
    ['a', 'missing-export', 'Put "export" before the declaration of Activator.'],
    ['b', 'missing-export', 'Did you mean "Activater"?'],
  ]);
});

test('an import of a library that is not installed yet leaves the last good version running', async () => {
  const { folder, output, refresh, codes } = await runBundles({ a: talkative('one') });
  writeBundle(folder, 'a', activator('start() { console.log(word); }', `import { word } from 'words';`));
  await refresh();
  expect([output, await codes()]).toEqual([['start one'], ['unknown-package']]);
  writeFiles(join(folder, 'a'), { 'node_modules/words/index.js': `exports.word = 'two';` });
  await refresh();
  expect([output, await codes()]).toEqual([['start one', 'stop one', 'two'], []]);
});
