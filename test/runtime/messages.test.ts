import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { survey, surveyQuickly } from '../../src/kernel/launch';
import { messages } from '../../src/protocol/messages';
import { Catalogue, packMessages } from '../../src/protocol/messages/catalogue';
import { type BundleSpec, type Files, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { runBundles } from '../support/platform';
import { action, merge, product } from '../support/specs';

const ROWS = 'rows={count, plural, one {# row} other {# rows}}';
const ZEILEN = 'rows={count, plural, one {# Zeile} other {# Zeilen}}';

/** Runs the bundle `a` with these files, and gives its `messages.get`. */
async function speaking(locale: string, files: Files, more: BundleSpec = {}, others: Record<string, BundleSpec> = {}) {
  const say = action(
    'say',
    'return messages.get(variables.key, variables.values)',
    'main',
    `import { messages } from 'penumbra-rcp';`,
  );
  const running = await runBundles({ a: merge(say, { files }, more), ...others }, { locale });
  return { ...running, say: (key: string, values?: object) => running.actions.run('say', { key, values }) };
}

test('a text has the plurals and the numbers of its language', async () => {
  const { say } = await speaking('de', { 'plugin.properties': `${ROWS}\nsize={0} MB`, 'plugin_de.properties': ZEILEN });
  expect(await say('rows', { count: 1 })).toBe('1 Zeile');
  expect(await say('rows', { count: 1200 })).toBe('1.200 Zeilen');
  expect(await say('size', [1.5])).toBe('1,5 MB');
});

test('an English original keeps English plurals in a language that has none', async () => {
  const { say } = await speaking('ja', { 'plugin.properties': ROWS });
  expect(await say('rows', { count: 1 })).toBe('1 row');
});

test.each(['Hallo {name', 'Hallo {nom}', '{name, plural, one {x}}'])(
  'the broken translation %s gives way to the original, and is logged once',
  async (text) => {
    const { say, log } = await speaking('de', {
      'plugin.properties': 'hi=Hi {name}',
      'plugin_de.properties': `hi=${text}`,
    });
    expect([await say('hi', { name: 'Ada' }), await say('hi', { name: 'Bo' })]).toEqual(['Hi Ada', 'Hi Bo']);
    expect(await log.read()).toMatchObject([
      { bundle: 'a', severity: 'warning', message: expect.stringContaining('"hi"') },
    ]);
  },
);

test('values and angle brackets stay text', async () => {
  const { say } = await speaking('en', { 'plugin.properties': "a=<b>{x}</b>\nb=it's <b>{x}</b> {n, number}" });
  const x = "{x} $& '{' <i>";
  expect(await say('a', { x })).toBe(`<b>${x}</b>`);
  expect(await say('b', { x, n: 1000 })).toBe(`it's <b>${x}</b> 1,000`);
});

test.each([
  ["sur l'{name}.", "sur l'Ain."],
  ["'{name}' and '{name}'", "'Ain' and 'Ain'"],
  ["{n, plural, one {plus d'# '{name}'} other {}}", "plus d'1 'Ain'"],
  ["l'<b>{name}</b>", "l'<b>Ain</b>"],
  ["'{'{name}'}' l''{name}", "{Ain} l'Ain"],
])('an apostrophe is text unless it quotes a brace: %s', async (pattern, text) => {
  const { say } = await speaking('fr', { 'plugin.properties': `a=${pattern}` });
  expect(await say('a', { name: 'Ain', n: 1 })).toBe(text);
});

test('an unknown key is its own text, and is logged', async () => {
  const { say, log } = await speaking('en', {});
  expect(await say('constructor')).toBe('constructor');
  expect(await log.read()).toMatchObject([{ bundle: 'a', message: expect.stringContaining('no text with the key') }]);
});

test('with a wildcard, the texts come from all files of a folder, and of the same folder in a fragment', async () => {
  const files = { 'l10n/x.properties': 'x=X\nz=Z', 'l10n/y.properties': 'y=Y', 'l10n/y_de.properties': 'y=Y de' };
  const fragment = { headers: { 'Fragment-Host': 'a' }, files: { 'l10n/zzz_de.properties': 'x=X de' } };
  const { say } = await speaking('de-CH', files, { headers: { 'Bundle-Localization': 'l10n/*' } }, { fragment });
  expect([await say('x'), await say('y'), await say('z')]).toEqual(['X de', 'Y de', 'Z']);
});

test('the pseudo-locale marks and lengthens the texts of code and of descriptors', async () => {
  const named = { headers: { 'Bundle-Name': '%name' } };
  const { say, info } = await speaking('en-XA', { 'plugin.properties': `${ROWS}\nname=Name` }, named);
  expect(await say('rows', { count: 1200 })).toBe('⟦1,200 rows ~~ ~~⟧');
  expect((await info('a'))?.name).toBe('⟦Name ~~⟧');
});

test('a language plug-in translates code, descriptors and names while they run, and its removal undoes that', async () => {
  const own = { headers: { 'Bundle-Name': '%name' }, pluginXml: '<extension-point id="p" name="%name"/>' };
  const { say, info, registry, folder, refresh } = await speaking('fr-CA', { 'plugin.properties': 'name=Name' }, own);
  const seen = async () => [await say('name'), (await info('a'))?.name, registry.getExtensionPoint('a.p')?.label];
  expect(await seen()).toEqual(['Name', 'Name', 'Name']);
  const pack = writeBundle(folder, 'french', {
    pluginXml: `<extension point="penumbra.workbench.languages"><language locale="fr" name="Français" folder="t"/></extension>`,
    files: { 't/a_fr.properties': 'name=Nom', 't/penumbra.workbench_fr.properties': 'quit.cancel=Annuler' },
  });
  await refresh();
  expect([...(await seen()), messages.get('quit.cancel')]).toEqual(['Nom', 'Nom', 'Nom', 'Annuler']);
  rmSync(pack, { recursive: true });
  await refresh();
  expect([...(await seen()), messages.get('quit.cancel')]).toEqual(['Name', 'Name', 'Name', 'Cancel']);
});

test('the flag goes before the preference, that before the product, and that before the system', () => {
  const [plugins, data] = [tempFolder(), tempFolder()];
  const launch = (locale?: string) => {
    const { inventory, remember } = surveyQuickly({ plugins: [plugins], data, safeMode: false, locale });
    remember();
    return inventory.locale;
  };
  expect(launch()).toBe('en');
  writeBundle(plugins, 'p', product('name="Ledger"', '<default preference="penumbra.workbench.locale" value="fr"/>'));
  expect([launch(), launch()]).toEqual(['fr', 'fr']);
  writeFiles(data, { 'preferences.json': '{ "version": 1, "value": { "penumbra.workbench.locale": "de" } }' });
  expect([launch(), launch('PT_br.UTF-8'), launch()]).toEqual(['de', 'pt-BR', 'de']);
});

test('the data folder of a product with a translated name does not move with the chosen language', () => {
  const plugins = tempFolder();
  const files = { 'plugin.properties': 'name=Files', 'plugin_de.properties': 'name=Dateien' };
  writeBundle(plugins, 'p', product('name="%name"', '', { files }));
  const found = survey({ plugins: [plugins], data: tempFolder(), safeMode: false, locale: 'de' }).product;
  expect(found).toMatchObject({ name: 'Dateien', dataFolder: 'Files' });
});

test('a text without words of its own does not make every error one of the bundle’s texts', () => {
  const texts = new Map(Object.entries({ failed: '{what}: {why}', locked: '{name} is locked.' }));
  const catalogue = new Catalogue('en', () => packMessages(texts, new Map()), console.warn);
  expect(['ENOENT: no such file', 'Ledger is locked.'].map((text) => catalogue.includes(text))).toEqual([false, true]);
});
