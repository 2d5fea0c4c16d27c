import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { copyBundle, tempFolder, writeFiles } from '../support/bundles';
import { expect, test } from '../support/window';
import { expectAccessible } from './accessibility';
import { answerDialogs, read } from './editors/editing';
import { expectFocusIn, panel, statusBar, tab } from './workbench';

/** Starts the product, and has it show a small folder. */
async function showFolder(launch, args = []) {
  const plugins = tempFolder();
  for (const name of ['navigator', 'csv', 'counter', 'product']) copyBundle(`examples/example.files.${name}`, plugins);
  const files = { 'data/moons.csv': 'moon,planet\r\nIo,Jupiter\r\n', 'notes.txt': 'two words' };
  const folder = writeFiles(tempFolder(), files);
  const { app, page, withApi } = await launch({ plugins, args });
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const rows = page.getByRole('treeitem');
  await answerDialogs(app, folder);
  await page.getByRole('tabpanel', { name: 'Navigator' }).locator('.pn-empty button').click();
  await expect(rows).toHaveText(['data', 'notes.txt']);
  return { app, page, folder, press, rows, withApi };
}

test('the navigator, the table editor and the counter work together', async ({ launch }) => {
  const { app, page, folder, press, rows, withApi } = await showFolder(launch);
  const firstInFileMenu = await app.evaluate(({ Menu }) => Menu.getApplicationMenu()!.items[0].submenu!.items[0].id);
  expect(firstInFileMenu).toBe('penumbra.workbench.new');
  const properties = panel(page, 'Properties');
  const menuItems = page.getByRole('menuitem').locator('.pn-truncate');
  await press('ArrowDown', 'ArrowRight');
  await expect(rows).toHaveText(['data', 'moons.csv', 'notes.txt']);
  await press('ArrowDown');
  await expect(properties.getByRole('row', { name: 'Bytes 25' })).toBeVisible();
  await press('Shift+F10');
  await expect(menuItems).toHaveText(['Open', 'New File…', 'Copy Path', 'Rename…', 'Delete', 'Count Words']);
  await expectAccessible(page);
  await press('End', 'Enter');
  await expect(statusBar(page)).toContainText('Words in moons.csv: 4');
  await press('Enter');
  await expect(page.getByRole('grid', { name: 'Table' })).toBeVisible();
  await expectFocusIn(page, 'moons.csv');

  await press('Delete');
  await expect(statusBar(page)).toContainText('Row 1');
  await expect(properties.getByRole('row', { name: 'planet Jupiter' })).toBeVisible();
  await page.getByRole('button', { name: 'Count Words' }).click();
  await expect(statusBar(page)).toContainText('Words in moons.csv: 3');
  await page.keyboard.type('Europa');
  await press('Control+S');
  await expect(tab(page, 'moons.csv')).toBeVisible();
  expect(read(join(folder, 'data/moons.csv'))).toBe('moon,planet\r\nEuropa,Jupiter\r\n');
  await press('Enter');
  await page.getByRole('gridcell', { name: 'Europa' }).click({ button: 'right' });
  await expect(menuItems.last()).toHaveText('Count Words');
  await page.getByRole('menuitem', { name: 'Delete Row' }).click();
  await expect(page.getByRole('gridcell')).toHaveCount(0);
  await withApi(({ workbench }) => void workbench.runCommand('example.files.csv.renameColumn'));
  await page.getByRole('dialog').getByRole('textbox').fill('satellite');
  await press('Enter');
  await expect(page.getByRole('columnheader')).toHaveText(['satellite', 'planet']);
  expect(await withApi(({ problems }) => problems.read())).toEqual([]);
  expect(await withApi(async ({ log }) => (await log.read()).filter(({ severity }) => severity !== 'info'))).toEqual(
    [],
  );
});

test('the navigator renames, deletes and makes files, and explains a failure, in German', async ({ launch }) => {
  const { page, folder, press, rows } = await showFolder(launch, ['--locale=de']);
  await rows.last().click();
  await press('F2');
  await page.getByRole('textbox', { name: 'notes.txt umbenennen' }).fill('ideas.txt');
  await press('Enter');
  await expect(page.getByRole('treeitem', { selected: true })).toHaveText('ideas.txt');
  await press('Delete');
  await page.getByRole('button', { name: 'Löschen' }).click();
  await expect(rows).toHaveCount(1);
  expect(['notes.txt', 'ideas.txt'].filter((name) => existsSync(join(folder, name)))).toEqual([]);

  await rows.first().click();
  await page.getByRole('button', { name: 'Neue Datei…' }).click();
  await page.getByRole('textbox').fill('stars.csv');
  await press('Enter');
  await expect(rows).toHaveText(['data', 'moons.csv', 'stars.csv']);
  await rows.first().click();
  await press('Delete');
  await page.getByRole('button', { name: 'Löschen' }).click();
  await expect(page.getByText('data ist nicht leer.')).toBeVisible();

  rmSync(folder, { recursive: true });
  await press('F5');
  await expect(panel(page, 'Navigator').getByRole('alert')).toHaveText(/^\S+ ist nicht mehr vorhanden\.$/);
});
