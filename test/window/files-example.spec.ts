import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { copyBundle, tempFolder, writeFiles } from '../support/bundles';
import { expect, test } from '../support/window';
import { expectAccessible } from './accessibility';
import { answerDialogs, read } from './editors/editing';
import { expectFocusIn, panel, runCommand, statusBar, tab } from './workbench';

test('the navigator, the table editor and the counter work together, by keyboard and by pointer', async ({
  launch,
}) => {
  const plugins = tempFolder();
  for (const name of ['navigator', 'csv', 'counter']) copyBundle(`examples/example.files.${name}`, plugins);
  const folder = writeFiles(tempFolder(), {
    'data/moons.csv': 'moon,planet\r\nIo,Jupiter\r\n',
    'notes.txt': 'two words',
  });
  const { app, page } = await launch({ plugins });
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const rows = page.getByRole('treeitem');
  const properties = panel(page, 'Properties');
  const menuItems = page.getByRole('menuitem').locator('.pn-truncate');
  const count = page.getByRole('toolbar', { name: 'Main toolbar' }).getByRole('button', { name: 'Count Words' });
  await answerDialogs(app, folder);

  await test.step('Properties follows the navigator, where Enter opens a file', async () => {
    await expect(page.getByText('No folder is shown.')).toBeVisible();
    await press('Control+Alt+N', 'Enter');
    await expect(rows).toHaveText(['data', 'notes.txt']);
    await expect(count).toBeDisabled();
    await press('ArrowDown', 'ArrowRight');
    await expect(rows).toHaveText(['data', 'moons.csv', 'notes.txt']);
    await press('ArrowDown');
    await expect(properties.getByRole('row', { name: 'bytes 25' })).toBeVisible();
    await press('Shift+F10');
    await expect(menuItems).toHaveText(['Open', 'New File…', 'Copy Path', 'Rename…', 'Delete', 'Count Words']);
    await expectAccessible(page);
    await press('End', 'Enter');
    await expect(statusBar(page)).toContainText('Words in moons.csv: 4');
    await press('Enter');
    await expect(page.getByRole('grid', { name: 'Table' })).toBeVisible();
    await expectFocusIn(page, 'moons.csv');
  });

  await test.step('in the table, Delete clears a cell, and the counter sees unsaved text', async () => {
    await press('ArrowDown', 'Delete');
    await expect(statusBar(page)).toContainText('Row 2');
    await expect(properties.getByRole('row', { name: 'planet Jupiter' })).toBeVisible();
    await count.click();
    await expect(statusBar(page)).toContainText('Words in moons.csv: 3');
    await page.keyboard.type('Europa\n');
    await page.getByRole('gridcell', { name: 'Europa' }).click({ button: 'right' });
    await expect(menuItems.last()).toHaveText('Count Words');
    await press('Escape');
    await expectAccessible(page);
    await press('Control+S');
    await expect(tab(page, 'moons.csv')).toBeVisible();
    expect(read(join(folder, 'data/moons.csv'))).toBe('moon,planet\r\nEuropa,Jupiter\r\n');
    await properties.getByText('Jupiter').click();
    await expect(properties).toContainText('Europa');
  });

  await test.step('in the navigator, F2 renames a file, and Delete asks first', async () => {
    await rows.last().click();
    await press('F2');
    await page.getByRole('textbox', { name: 'Rename notes.txt' }).fill('ideas.txt');
    await press('Enter');
    await expect(rows.last()).toHaveText('ideas.txt');
    await press('Delete');
    await expect(page.getByRole('button', { name: 'Cancel' })).toBeFocused();
    await press('Tab', 'Enter');
    await expect(rows).toHaveCount(2);
    expect(['notes.txt', 'ideas.txt'].filter((name) => existsSync(join(folder, name)))).toEqual([]);
    await page
      .getByRole('toolbar', { name: 'Toolbar of Navigator' })
      .getByRole('button', { name: 'New File…' })
      .click();
    await page.getByRole('textbox').fill('stars.csv');
    await press('Enter');
    await expect(rows).toHaveText(['data', 'moons.csv', 'stars.csv']);
  });

  await runCommand(page, 'View: Problems');
  await expect(panel(page, 'Problems')).toContainText('No problems.');
  await runCommand(page, 'View: Error Log');
  await expect(panel(page, 'Error Log')).toContainText('Nothing has been logged.');
});
