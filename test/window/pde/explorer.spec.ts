import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder, writeBundle } from '../../support/bundles';
import { expect, test } from '../../support/window';
import { expectAccessible } from '../accessibility';
import { panel, tab } from '../workbench';
import { formsOf } from './forms';

test('an empty folder points to New Plug-in, whose files are made, found, moved and deleted', async ({ launch }) => {
  const { app, page, plugins } = await launch({ plugins: tempFolder() });
  const { dialog, answer, source } = formsOf(page);
  const explorer = panel(page, 'Plug-in Explorer');
  const rows = explorer.getByRole('treeitem');
  await page.getByRole('complementary', { name: 'Introduction' }).getByRole('button', { name: 'New Plug-in…' }).click();
  await answer({ ID: 'acme' });
  await expect(rows).toHaveText(['acme', 'META-INF', 'MANIFEST.MF']);

  await explorer.getByRole('treeitem', { name: 'acme' }).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'New File…' }).click();
  await dialog.getByRole('textbox').fill('META-INF/MANIFEST.MF');
  await page.keyboard.press('Enter');
  await expect(dialog).toContainText('exists already');
  await answer({ 'New file': 'common/a.txt' });
  await source('a.txt').pressSequentially('one (Needle)');

  await page.keyboard.press('ControlOrMeta+Shift+F');
  await page.getByRole('searchbox', { name: 'Text to find' }).pressSequentially('(needle\n');
  await expect(panel(page, 'Search').getByRole('treeitem')).toHaveText(['common/a.txt acme', '1one (Needle)']);
  await expectAccessible(page);

  await explorer.getByRole('treeitem', { name: 'a.txt' }).click();
  await page.keyboard.press('F2');
  await answer({ Rename: 'notes/b.txt' });
  await expect(rows).toHaveText(['acme', 'META-INF', 'MANIFEST.MF', 'notes', 'b.txt']);
  await tab(page, 'b.txt, unsaved').click();
  await page.keyboard.press('ControlOrMeta+S');
  await expect.poll(() => readFileSync(join(plugins, 'acme/notes/b.txt'), 'utf8')).toBe('one (Needle)');

  await page.keyboard.press('ControlOrMeta+Shift+R');
  await dialog.getByRole('combobox').pressSequentially('manif\n');
  await expect(tab(page, 'acme')).toHaveAttribute('aria-selected', 'true');

  await app.evaluate(({ shell }) => void (shell.trashItem = () => Promise.reject(new Error('No trash here'))));
  await explorer.getByRole('treeitem', { name: 'notes' }).click();
  await page.keyboard.press('Delete');
  await dialog.getByRole('button', { name: 'Move to Trash' }).click();
  await expect(dialog).toContainText('No trash here');
  await answer();
  await expect(rows).toHaveCount(3);
  expect(existsSync(join(plugins, 'acme/notes'))).toBe(false);
});

test('the editors warn of a cycle, add from the context menu, and browse for an interface', async ({ launch }) => {
  const plugins = tempFolder();
  const schema =
    '<schema xmlns="http://www.w3.org/2001/XMLSchema">\n<element name="ear"><complexType/></element>\n</schema>';
  const core = writeBundle(plugins, 'core', {
    files: { 'a.exsd': schema, 'common/api.ts': 'export interface Ear {}' },
  });
  writeBundle(plugins, 'ui', { headers: { 'Require-Bundle': 'core' } });
  const { page, withApi } = await launch({ plugins });
  const { editor, dialog, answer, turnTo, press, row, choice, field } = formsOf(page);
  const open = (path: string) => withApi(({ workbench }, file) => workbench.openEditor(file), join(core, path));

  await open('META-INF/MANIFEST.MF');
  await turnTo('Dependencies');
  await press('Plug-in…');
  await dialog.getByRole('option', { name: 'ui Would make a cycle' }).click();
  await expect(dialog).toContainText('core → ui → core');
  await page.keyboard.press('Enter');
  await expect(editor).toContainText('This plug-in needs no other.');

  await open('a.exsd');
  await turnTo('Definition');
  await row('ear').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'New' }).click();
  await page.getByRole('menuitem', { name: 'Attribute…' }).click();
  await answer({ 'New attribute': 'class' });
  await choice('Type').selectOption('Class');
  await editor.getByRole('group', { name: 'Implements' }).getByRole('button', { name: 'Browse…' }).click();
  await dialog.getByRole('option', { name: 'core.api.Ear' }).click();
  await expect(field('Implements')).toHaveValue('core.api.Ear');
});
