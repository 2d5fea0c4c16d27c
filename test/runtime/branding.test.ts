import { expect, test } from 'vitest';
import { nameForCustomers } from '../../src/protocol/product';
import { runBundles } from '../support/platform';
import { activator, merge, product } from '../support/specs';

const TOOLS = 'penumbra.workbench.developerTools';
const OWN = `
  <extension point="penumbra.workbench.perspectives"><perspective id="p.main" name="Main"><place view="penumbra.progress.view"/></perspective></extension>
  <extension point="penumbra.workbench.commands">
    <command id="p.go" label="Go" menu="Data"/><command id="p.stay" label="Stay"/><key command="p.go" key="F9"/>
  </extension>
  <extension point="penumbra.workbench.menus"><toolbar><item command="p.go"/><item command="p.stay"/></toolbar></extension>
  <extension point="penumbra.workbench.preferences"><preference id="p.size" label="Size" type="number" default="1" max="9"/></extension>`;

async function runProduct(attributes: string, children = '') {
  const running = await runBundles({ p: product(`name="Ledger" ${attributes}`, children, { pluginXml: OWN }) });
  const at = (point: string) => running.registry.getConfigurationElementsFor(`penumbra.workbench.${point}`);
  return { ...running, at, ids: (point: string) => at(point).map(({ attributes }) => attributes.id) };
}

test('without developer tools their perspectives, commands and preferences are gone, until the preference is set', async () => {
  const { ids, at, preferences } = await runProduct('developerTools="false"');
  const isHidden = (id: string) =>
    at('preferences').find((one) => one.attributes.id === id)?.attributes.hidden === 'true';
  expect(ids('perspectives')).toEqual(['p.main']);
  expect(ids('commands').filter((id) => /^penumbra\.(pde|plugins|console|log|problems)\./.test(id ?? ''))).toEqual([]);
  expect([isHidden('penumbra.console.wrap'), isHidden(TOOLS), preferences.get(TOOLS)]).toEqual([true, true, false]);
  await preferences.set(TOOLS, true);
  expect(ids('perspectives')).toContain('penumbra.workbench.develop');
  expect(ids('commands')).toContain('penumbra.pde.newPlugin');
  expect([isHidden('penumbra.console.wrap'), isHidden(TOOLS)]).toEqual([false, false]);
});

test('a view that the product shows keeps its commands', async () => {
  const { ids } = await runProduct('developerTools="false"', '<show view="penumbra.console.view"/>');
  expect(ids('commands')).toContain('penumbra.console.clear');
  expect(ids('commands')).not.toContain('penumbra.log.clear');
});

test('a hidden command takes its keys and its menu items along', async () => {
  const { at, codes } = await runProduct('', '<hide command="p.go"/>');
  const own = [...at('commands'), ...at('menus').flatMap((one) => one.getChildren())].filter(
    (one) => one.contributor === 'p',
  );
  expect(own.map(({ attributes }) => attributes.id ?? attributes.command)).toEqual(['p.stay', 'p.stay']);
  expect(await codes()).toEqual([]);
});

test('a hidden preference loses its field and keeps its value', async () => {
  const { at, preferences, codes } = await runProduct('', '<hide preference="p.size"/>');
  await preferences.set('p.size', 5);
  const declared = at('preferences').find(({ attributes }) => attributes.id === 'p.size');
  expect([declared?.attributes.hidden, preferences.get('p.size'), await codes()]).toEqual(['true', 5, []]);
});

test("a product's default applies until the user chooses, and again after a reset", async () => {
  const { preferences } = await runProduct('', '<default preference="p.size" value="5"/>');
  expect(preferences.get('p.size')).toBe(5);
  await preferences.set('p.size', 1);
  expect(preferences.get('p.size')).toBe(1);
  await preferences.set('p.size', undefined);
  expect(preferences.get('p.size')).toBe(5);
});

test.each([
  ['<hide/>', 'missing-attribute'],
  ['<hide view="p.nothing"/>', 'unknown-identifier'],
  ['<hide command="p.goo"/>', 'unknown-identifier'],
  ['<menu name="Date"/>', 'unknown-identifier'],
  ['<default preference="p.sise" value="2"/>', 'unknown-identifier'],
  ['<default preference="p.size" value="10"/>', 'invalid-value'],
  ['<default preference="penumbra.workbench.locale" value="Deutsch"/>', 'invalid-value'],
])('%s is a problem at load, and changes nothing', async (child, code) => {
  const { codes, preferences } = await runProduct('', child);
  expect([await codes(), preferences.get('p.size')]).toEqual([[code], 1]);
});

test('a plug-in without a name is not called by its id', () => {
  const names = ['com.acme.charts', 'com.acme.charts-1.2.0.zip'].map((id) => nameForCustomers({ id, name: id }));
  expect(names).toEqual(['Charts', 'Charts']);
});

test('the report for support has the versions, the state of each plug-in and the log', async () => {
  const failing = merge(activator(`start() { throw new Error('No licence'); }`), {
    headers: { 'Bundle-Name': 'Charts' },
  });
  const { actions } = await runBundles({ p: product('name="Ledger"'), failing });
  const report = await actions.run('penumbra.runtime.report');
  expect(report).toMatch(
    /Ledger 1\.0\.0\nPenumbra \d[^]*failing 1\.0\.0 \(Charts\): failed[^]*# Log\n.*error failing: .*No licence/,
  );
});
