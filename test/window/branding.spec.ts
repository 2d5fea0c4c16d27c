import type { ElectronApplication } from '@playwright/test';
import { tempFolder, writeBundle } from '../support/bundles';
import { action, activator, merge, product, view } from '../support/specs';
import { expect, test } from '../support/window';
import { menuEntry, notifications, runCommand, statusBar, tab } from './workbench';

const OWN = `
  <extension point="penumbra.workbench.perspectives">
    <perspective id="p.main" name="Main"><place view="penumbra.preferences.view"/></perspective>
  </extension>
  <extension point="penumbra.workbench.commands"><command id="p.go" label="%go" action="p.go" menu="Data"/></extension>
  <extension point="penumbra.workbench.preferences">
    <preference id="p.secret" label="Secret" type="string" default="" hidden="true"/>
    <page id="p.page" label="Accounts" class="Accounts" keywords="login"/>
  </extension>`;

function ledger(children = '', go = `throw new Error('SQLSTATE 42')`) {
  const plugins = tempFolder();
  const files = {
    'brand.css': ':root { --pn-font-size: 15px; }',
    'plugin.properties': 'go=Post Entries\nlocked={name} is locked.',
    'plugin_de.properties': 'go=Buchen\nlocked={name} ist gesperrt.',
    'renderer/Accounts.tsx': `import { messages } from 'penumbra-rcp'; export const Accounts = () => <p>{(1200).toLocaleString()} {messages.locale}</p>;`,
  };
  const ledger = product('name="Ledger" developerTools="false" stylesheet="brand.css"', children);
  const posting = action('p.go', go, 'main', `import { messages } from 'penumbra-rcp';`);
  writeBundle(
    plugins,
    'com.acme.p',
    merge(ledger, { headers: { 'Bundle-Name': 'Books' }, files, pluginXml: OWN }, posting),
  );
  return plugins;
}

const menuLabels = (app: ElectronApplication) =>
  app.evaluate(({ Menu }) => {
    const below = (menu?: Electron.Menu | null): string[] =>
      menu?.items.flatMap((item) => [item.label, ...below(item.submenu)]) ?? [];
    return { top: Menu.getApplicationMenu()!.items.map(({ label }) => label), all: below(Menu.getApplicationMenu()) };
  });

test('a product without developer tools shows only its own face', async ({ launch }) => {
  const children = `<hide command="penumbra.workbench.changeKeys"/><menu name="File"/><menu name="Data"/>
    <default preference="penumbra.workbench.theme" value="dark"/>`;
  const { app, page } = await launch({ plugins: ledger(children) });
  await page.getByRole('main').waitFor();
  expect(await page.evaluate(() => getComputedStyle(document.body).fontSize)).toBe('15px');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await expect(page.getByRole('group', { name: 'Accounts' })).toContainText('1,200 en');
  await expect(page.locator('body')).not.toContainText(
    /penumbra|bundle|com\.acme|plug-ins folder|secret|developer|console/i,
  );
  await expect(statusBar(page).getByRole('button', { name: /Problems/ })).toBeHidden();
  await menuEntry(app, ['Edit', 'Preferences']);
  const { top, all } = await menuLabels(app);
  expect(top).toEqual(['&File', 'Data', '&Edit', '&View', '&Window', '&Help']);
  expect(all.join('\n')).not.toMatch(
    /Develop|Console|Extension Points|Error Log|Plug-ins Folder|Introduction|Change Keys/,
  );
});

test('a customer reads the name of a plug-in that fails, and the details go into the report', async ({ launch }) => {
  const plugins = ledger();
  const named = (name: string) => ({ headers: { 'Bundle-Name': name } });
  writeBundle(plugins, 'com.acme.a', merge(activator(`start() { throw new Error('No licence'); }`), named('Charts')));
  writeBundle(plugins, 'com.acme.v', merge(view('Map', 'null.x'), named('Maps')));
  const { app, page } = await launch({ plugins });
  await expect(notifications(page)).toContainText('The plug-in “Charts” could not start');
  await expect(page.getByRole('main')).toContainText('The plug-in “Maps” could not show this');
  writeBundle(plugins, 'com.acme.b', { headers: { 'Bundle-Name': 'Taxes', 'Require-Bundle': 'com.acme.absent' } });
  await expect(notifications(page)).toContainText('The plug-in “Taxes” is not loaded');
  writeBundle(plugins, 'com.acme.c', { ...named('Reminders'), files: { 'plugin.xml': '<plugin><extension' } });
  await expect(notifications(page)).toContainText('The plug-in “Reminders” is damaged');
  await runCommand(page, 'Post Entries');
  await expect(notifications(page)).toContainText('The plug-in “Books” could not carry out “Post Entries”');
  await expect(page.locator('body')).not.toContainText(/penumbra|bundle|com\.acme|SQLSTATE|No licence|null/i);

  await menuEntry(app, ['Help', 'Report for Support…'], true);
  await page.getByRole('option', { name: 'Copy to the Clipboard' }).click();
  await expect.poll(() => app.evaluate(({ clipboard }) => clipboard.readText())).toMatch(/No licence[^]*SQLSTATE 42/);
});

test('the flag brings the tools back, and their tabs go when they are put away', async ({ launch }) => {
  const { page } = await launch({ plugins: ledger(), args: ['--developer-tools'] });
  await runCommand(page, 'Perspective: Plug-in Development');
  await runCommand(page, 'View: Preferences');
  await expect(tab(page, 'Console')).toBeVisible();
  // This page loads by itself, and moves the fields below it.
  await expect(page.getByRole('group', { name: 'Accounts' })).toContainText('1,200');
  await page.getByLabel('Filter preferences').fill('login');
  await expect(page.getByRole('checkbox', { name: 'Developer tools' })).toBeHidden();
  await expect(page.getByRole('group', { name: 'Accounts' })).toBeVisible();
  await page.getByLabel('Filter preferences').clear();
  await page.getByRole('checkbox', { name: 'Developer tools' }).click();
  await expect(statusBar(page)).toContainText('Main');
  await expect(page.getByRole('tab')).toHaveCount(1);
});

test('in German the menus, the page and its numbers are German, and the palette knows the English labels', async ({
  launch,
}) => {
  const plugins = ledger('', `throw new Error(messages.get('locked', { name: 'Mai' }))`);
  const { app, page } = await launch({ plugins, args: ['--locale=de'] });
  await expect(page.getByRole('group', { name: 'Accounts' })).toContainText('1.200 de');
  await expect(page.locator('html')).toHaveAttribute('lang', 'de');
  await menuEntry(app, ['Bearbeiten', 'Einstellungen']);
  await page.keyboard.press('ControlOrMeta+Shift+P');
  await page.getByRole('dialog').getByRole('combobox').fill('post entries');
  await page.getByRole('option', { name: 'Buchen' }).click();
  await expect(page.locator('body')).toContainText('„Buchen“ ist fehlgeschlagen: Mai ist gesperrt.');
});
