import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { survey } from '../../src/cli/survey';
import { checkTexts } from '../../src/cli/translation/check';
import { originalsIn, textFilesOf } from '../../src/cli/translation/files';
import { callsIn } from '../../src/cli/translation/uses';
import { formatProperty, parseProperties } from '../../src/kernel/descriptors/properties';
import { PLATFORM_FOLDER } from '../../src/kernel/installation';
import { startPlatform } from '../../src/testing';
import { type Files, REPOSITORY, tempFolder, writeBundle } from '../support/bundles';
import { runCli } from '../support/cli';
import { runBundles } from '../support/platform';
import { typeErrors } from '../support/typescript';

const ROWS = 'rows={count, plural, one {# row} other {# rows}}';
const using = (code: string) => ({ 'main/a.ts': `import { messages } from 'penumbra-rcp';\n${code}` });

function problemsIn(folder: string) {
  const { analysis, bundles } = survey([folder]);
  return checkTexts(analysis, bundles).map(
    ({ file, line, code, message }) =>
      `${file.slice(folder.length + 1).replaceAll('\\', '/')}:${line} ${code} ${message}`,
  );
}

function folderWith(files: Files, pluginXml?: string) {
  const folder = tempFolder();
  writeBundle(folder, 'a', { files: { 'plugin.properties': `hi=Hi\n${ROWS}`, ...files }, pluginXml });
  return folder;
}

test.each<[string, Files, string]>([
  ['a key in code that has no text', using(`messages.get('row')`), 'a/main/a.ts:2 missing-message'],
  [
    'other placeholders',
    { 'plugin_de.properties': '\nrows={anzahl} Zeilen' },
    'a/plugin_de.properties:2 placeholder-mismatch',
  ],
  ['a malformed translation', { 'plugin_fr.properties': 'rows={count' }, 'a/plugin_fr.properties:1 malformed-message'],
  [
    'a malformed original',
    { ...using(`messages.get('hi')`), 'plugin.properties': 'hi={' },
    'a/plugin.properties:1 malformed-message',
  ],
  [
    'a text that a language lacks',
    { ...using(`messages.get('hi')`), 'plugin_de.properties': 'hi=Hallo' },
    'a/plugin_de.properties:1 missing-translation',
  ],
])('check reports %s', (_, files, problem) => {
  expect(problemsIn(folderWith(files))).toEqual([expect.stringContaining(problem)]);
});

test('check reports a %key without a text', () => {
  expect(problemsIn(folderWith({}, '<extension-point id="p" name="%ho"/>'))).toEqual([
    expect.stringContaining('missing-key'),
  ]);
});

test('check passes over comments, regional files and texts for Java', () => {
  const files = {
    ...using(`// messages.get('old')\nconst url = 'http://a'; messages.get("hi");`),
    'plugin.properties': 'hi=Hi\njava={0,choice,0#no|1#one}',
    'plugin_de.properties': 'hi=Hallo\njava={0,choice,0#kein|1#ein}',
    'plugin_de_CH.properties': 'hi=Grüezi',
  };
  expect(problemsIn(folderWith(files))).toEqual([]);
});

test('check passes over the hidden copy that an editor keeps of a source file', () => {
  expect(problemsIn(folderWith({ 'main/.history/a.ts': using(`messages.get('old')`)['main/a.ts'] }))).toEqual([]);
});

test.runIf(process.platform !== 'win32')('check comes to an end in folders that link to each other', () => {
  const folder = folderWith({ 'main/notes.txt': '' });
  for (const name of ['one', 'two']) symlinkSync('.', join(folder, 'a', 'main', name));
  expect(problemsIn(folder)).toEqual([]);
});

test('pack refuses a bundle whose code asks for a text that it lacks', async () => {
  const cwd = folderWith(using(`messages.get('row')`));
  const { code, stderr } = await runCli(['pack', 'a'], { cwd });
  expect([code, stderr, readdirSync(cwd)]).toEqual([1, expect.stringContaining('missing-message'), ['a']]);
});

test("the platform's texts are whole in every language, and src/ asks for none that is missing", () => {
  expect(problemsIn(PLATFORM_FOLDER)).toEqual([]);
  const workbench = survey([PLATFORM_FOLDER]).analysis.resolved.find(
    ({ bundle }) => bundle.id === 'penumbra.workbench',
  )!;
  const originals = originalsIn(textFilesOf(workbench));
  const sources = readdirSync(join(REPOSITORY, 'src'), { recursive: true, encoding: 'utf8' }).filter((path) =>
    /\.tsx?$/.test(path),
  );
  const uses = sources.flatMap((path) => callsIn(readFileSync(join(REPOSITORY, 'src', path), 'utf8'), path));
  expect(uses.length).toBeGreaterThan(10);
  expect(uses.filter(({ key }) => !originals.has(key))).toEqual([]);
  const keys = textFilesOf(workbench).flatMap(({ suffix, texts }) => (suffix ? [] : [...texts.keys()]));
  expect(keys.filter((key, index) => keys.indexOf(key) !== index)).toEqual([]);
});

test('any key and text survive being written and read', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a\\u=:# \t\n\r\xa0é{') });
  const survives = (key: string, value: string) =>
    expect([...parseProperties(Buffer.from(formatProperty(`k${key}`, value)), [])]).toEqual([[`k${key}`, value]]);
  fc.assert(
    fc.property(text, text, (key, value) => void survives(key, value)),
    { seed: 1 },
  );
});

test('translate writes a plug-in that works once its texts are translated, and a second run keeps them', async () => {
  const folder = folderWith({}, '<extension-point id="p" name="%hi"/>');
  const translate = () => runCli(['translate', 'fr', folder, '--into', folder]);
  expect(await translate()).toMatchObject({ code: 0 });
  const file = join(folder, 'language.fr', 'translations', 'a_fr.properties');
  writeFileSync(file, Buffer.from('\ufeffhi=Salut, ça va', 'utf16le'));
  await translate();
  expect(readFileSync(file, 'utf8')).toBe(`hi=Salut, ça va\n\n# ${ROWS.slice(5)}\n${ROWS}\n`);
  expect(problemsIn(folder)).toEqual([]);
  const { registry, preferences } = await runBundles({}, { folder, locale: 'fr' });
  expect(registry.getExtensionPoint('a.p')?.label).toBe('Salut, ça va');
  await preferences.set('penumbra.workbench.locale', 'fr');
});

test('startPlatform refuses a locale that is no language tag', async () => {
  await expect(startPlatform({ plugins: [], locale: 'German' })).rejects.toThrow('not "German"');
});

test('types makes a wrong key, a missing value and a value of the wrong type errors', async () => {
  const wrong = [`messages.get('ho')`, `messages.get('rows')`, `messages.get('rows', { count: '1' })`];
  const right = `messages.get('hi'); messages.get('rows', { count: 1 });`;
  const folder = folderWith(using([right, ...wrong].join('\n')));
  await runCli(['types', folder]);
  expect(await typeErrors(folder)).toEqual(
    ['"ho"', 'Expected 2 arguments', "'number'"].map((part) => expect.stringContaining(part)),
  );
});
