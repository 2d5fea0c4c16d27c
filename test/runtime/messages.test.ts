import { expect, test } from 'vitest';
import type { BundleSpec, Files } from '../support/bundles';
import { runBundles } from '../support/platform';
import { action, merge } from '../support/specs';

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
