import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder, writeBundle } from '../support/bundles';
import { runCli } from '../support/cli';
import { expect, test } from '../support/window';
import { runCommand, tab } from './workbench';

test('each template works the moment it is dropped in, as a folder or packed', async ({ launch }) => {
  const { page, plugins, output } = await launch();
  const log = page.getByRole('log');
  await expect(log).toContainText('Current time in Core');
  const cwd = tempFolder();
  for (const template of ['listener', 'action', 'job', 'extension-point', 'editor']) {
    await runCli(['new', `acme.${template}`, '--template', template], { cwd });
    renameSync(join(cwd, `acme.${template}`), join(plugins, `acme.${template}`));
  }
  await runCli(['new', 'acme.view', '--template', 'view'], { cwd });
  await runCli(['pack', 'acme.view', '--out', join(plugins, 'view.zip')], { cwd });

  await page.getByRole('button', { name: 'Clicks: 0' }).click();
  await expect(page.getByRole('button', { name: 'Clicks: 1' })).toBeVisible();
  await expect(page.locator('.view-acme-view')).toHaveCSS('padding', '16px');

  await runCommand(page, 'Greet from Action');
  await expect(page.getByText('Hello, world!', { exact: true })).toBeVisible();

  await expect(log).toContainText('English: Hello, world!');
  const french = writeBundle(cwd, 'french', {
    pluginXml:
      '<extension point="acme.extension-point.greeters"><greeter language="French" class="French"/></extension>',
    files: { 'renderer/French.ts': 'export class French { greet(name: string) { return `Bonjour, ${name} !`; } }' },
  });
  renameSync(french, join(plugins, 'french'));
  await expect(log).toContainText('French: Bonjour, world !');
  await expect(log).toContainText('Job has done 10 steps');
  await expect(log).toContainText('Listener heard: Current time in Core');

  await runCommand(page, 'Editor (Untitled.memo)');
  await page.getByRole('textbox', { name: 'Editor' }).fill('Hello');
  await expect(tab(page, 'Untitled.memo, unsaved')).toBeVisible();
  expect(output()).not.toMatch(/^(error|warning) |:\d+ (error|warning) /m);
});
