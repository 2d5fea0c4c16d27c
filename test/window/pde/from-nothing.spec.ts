import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { tempFolder } from '../../support/bundles';
import { expect, test } from '../../support/window';
import { runCommand, tab } from '../workbench';
import { formsOf } from './forms';

async function newPlugin(page: Page, id: string) {
  const { field, answer } = formsOf(page);
  await runCommand(page, 'New Plug-in…');
  await answer({ ID: id });
  await expect(field('ID')).toHaveValue(id);
}

async function writeBody(page: Page, file: string, method: string, body: string) {
  await formsOf(page).source(file).getByText(method).click();
  await page.keyboard.press('End');
  await page.keyboard.insertText(`\n    ${body}`);
}

/** Makes acme.core, which declares a point for listeners and keeps sending them an event. */
async function makeCore(page: Page) {
  const { field, choice, turnTo, press, answer, saveAll } = formsOf(page);
  await newPlugin(page, 'acme.core');
  await turnTo('Extension Points');
  await press('Extension Point…');
  await answer({ ID: 'listeners' });

  await expect(tab(page, 'listeners.exsd')).toHaveAttribute('aria-selected', 'true');
  await press('Element…');
  await answer({ 'New element': 'listener' });
  await press('Attribute…');
  await answer({ 'New attribute': 'class' });
  await choice('Use').selectOption('Required');
  await choice('Type').selectOption('Class');
  await press('Create…');
  await answer({ Methods: 'heard(message: string)' });
  await expect(field('Implements')).toHaveValue('acme.core.listeners.Listener');
  await press('Export');

  await turnTo('Overview');
  await press('Create…');
  await answer();
  await writeBody(
    page,
    'Activator.ts',
    'start(',
    `return import('penumbra-rcp').then(({ Broadcaster }) => {
      const broadcaster = new Broadcaster('acme.core.listeners');
      broadcaster.open();
      setInterval(() => broadcaster.send('heard', 'news from the core'), 200);
    });`,
  );
  await saveAll();
}

/** Makes acme.ear, whose listener in the window prints what it hears. */
async function makeEar(page: Page) {
  const { dialog, turnTo, press, answer, saveAll } = formsOf(page);
  await newPlugin(page, 'acme.ear');
  await turnTo('Extensions');
  await press('Extension…');
  await dialog.getByRole('option', { name: 'acme.core.listeners' }).click();
  await expect(dialog.getByRole('checkbox', { name: 'Require acme.core' })).toBeChecked();
  await answer();
  await press('Create…');
  await dialog.getByRole('textbox', { name: 'Name' }).fill('acme.ear.Ear');
  await dialog.getByRole('combobox', { name: 'Runs in' }).selectOption('The window');
  await expect(dialog).toContainText('export class Ear implements Listener');
  await answer();
  await writeBody(page, 'Ear.ts', 'heard(', 'console.log(`The ear heard ${message}`);');
  await saveAll();
}

test('from an empty folder, forms make a point and a listener whose event shows in the Console', async ({ launch }) => {
  test.slow();
  const { page, plugins, output } = await launch({ plugins: tempFolder() });
  const { editor, turnTo } = formsOf(page);
  await makeCore(page);
  await makeEar(page);

  await tab(page, 'Console').click();
  await expect(page.getByRole('log')).toContainText('The ear heard news from the core');
  await tab(page, 'acme.ear').click();
  await turnTo('Overview');
  await expect(editor).toContainText('requires 1 plug-in');
  await tab(page, 'Problems').click();
  await expect(page.getByRole('tabpanel', { name: 'Problems' })).toContainText('No problems');

  const read = (path: string) => readFileSync(join(plugins, path), 'utf8');
  expect(read('acme.core/META-INF/MANIFEST.MF')).toContain('\nExport-Package: acme.core.listeners\n');
  expect(read('acme.ear/META-INF/MANIFEST.MF')).toContain('\nRequire-Bundle: acme.core\n');
  expect(read('acme.ear/renderer/Ear.ts')).toContain("import type { Listener } from 'acme.core.listeners';");
  expect(read('acme.ear/plugin.xml')).toContain(
    '<plugin>\n  <extension point="acme.core.listeners">\n    <listener class="acme.ear.Ear"/>\n  </extension>\n</plugin>\n',
  );
  expect(output()).not.toContain('penumbra.pde');
});
