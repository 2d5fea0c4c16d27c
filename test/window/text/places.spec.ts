import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { type BundleSpec, REPOSITORY, tempFolder, writeBundle } from '../../support/bundles';
import { expect, test } from '../../support/window';
import { expectAccessible } from '../accessibility';
import { browserOf } from '../views/views';
import { notifications } from '../workbench';
import { launchEditing, press } from './text';

const ACTIVATOR = `export class Activator {
  start() {
    console.log('Look at \\x1b[32mmain/Activator.ts\\x1b[0m:2:3 and gone/away.ts:1');
    throw new Error('Out of tea');
  }
}`;

/** Launches with these bundles, and gives the Console's parts and a check of where the cursor is. */
async function launchPlaces(launch, bundles: Record<string, BundleSpec>) {
  const editing = await launchEditing(launch, bundles);
  const { page, text, status } = editing;
  const expectAt = async (file: string, line: number, column: number) => {
    await expect(text).toHaveAccessibleName(`Text of ${file}`);
    await expect(status).toContainText(`Line ${line}, column ${column}`);
    await expect(text).toBeFocused();
  };
  const output = page.getByRole('log');
  const filter = page.locator('[data-view="penumbra.console.view"]').getByRole('searchbox');
  return { ...editing, expectAt, output, filter };
}

test('a problem opens its file, and saving makes the mended file live', async ({ launch }) => {
  const { page, plugins, inMain, editor, status, linesOf, expectAt, output, filter } = await launchPlaces(launch, {
    'a typo': {
      headers: { 'Bundle-SymbolicName': 'typo;singleton:=true' },
      files: { 'main/Activator.ts': `export class Activator {\n  start() { console.log('Mended' }\n}` },
    },
  });
  const problems = browserOf({ page }, 'Problems');

  await test.step('a problem is marked in place, and the mark moves with unsaved text', async () => {
    writeBundle(plugins, 'a typo', {
      headers: { 'Bundle-SymbolicName': 'typo', 'Bundle-Activator': 'typo.Activator' },
    });
    const row = problems.rows.filter({ hasText: 'Activator.ts:2' });
    await row.dblclick();
    await expectAt('Activator.ts', 2, 34);
    const mark = editor.locator('.cm-lintRange-error');
    await expect(mark).toHaveText('}');
    await press(page, 'Mod+Home', 'Enter', 'Enter');
    await press(page, 'F8');
    await expect(status).toContainText('Line 4, column 35');
    await inMain(({ problems: all }) =>
      all.set('other', [{ severity: 'info', code: 'c', message: 'm', file: 'x.txt' }]),
    );
    await expect(problems.rows.last()).toContainText('x.txt');
    await expectAccessible(page);
    await expect(mark).toHaveText('}');
    await expect(editor.locator('.cm-tooltip-lint')).toContainText('Expected ")"');
    await press(page, 'Mod+z', 'Mod+z');
    await row.click();
    await press(page, 'Enter');
    await expectAt('Activator.ts', 2, 34);
    await page.keyboard.type(')');
    await press(page, 'Mod+s');
    await expect.poll(() => linesOf('typo')).toEqual(['Mended']);
    await expect(mark).toHaveCount(0);
  });

  await test.step('an absolute place in the Console opens too', async () => {
    await filter.fill('Activator.ts:2:34');
    await output
      .getByRole('link', { name: join(plugins, 'a typo', 'main', 'Activator.ts:2:34') })
      .first()
      .dblclick();
    await expectAt('Activator.ts', 2, 34);
  });
});

test('a place in the Console and a frame of the Error Log open their file', async ({ launch }) => {
  const { page, plugins, text, expectAt, output, filter } = await launchPlaces(launch, {});

  await test.step('a relative place lies in the bundle that printed it', async () => {
    writeBundle(plugins, 'thrower', {
      headers: { 'Bundle-Activator': 'thrower.Activator' },
      files: { 'main/Activator.ts': ACTIVATOR },
    });
    await filter.fill('Look at');
    await output.getByRole('link', { name: 'main/Activator.ts:2:3', exact: true }).press('Enter');
    await expectAt('Activator.ts', 2, 3);
    await expect(text).toContainText('Out of tea');
    await expectAccessible(page);
    await output.getByRole('link', { name: 'gone/away.ts:1' }).dblclick();
    await expect(notifications(page)).toContainText('away.ts cannot be opened: there is no file');
  });

  const log = browserOf({ page }, 'Log entries');
  const frame = log.details.getByRole('link', { name: /Activator\.ts:4/ });
  await test.step('a frame of the Error Log opens, and so does its entry', async () => {
    await press(page, 'Mod+Shift+L');
    const entry = log.rows.filter({ hasText: 'Out of tea' }).first();
    await entry.click();
    await frame.dblclick();
    await expectAt('Activator.ts', 4, 11);
    await press(page, 'Mod+Home');
    await entry.click();
    await press(page, 'Enter');
    await expectAt('Activator.ts', 4, 11);
  });
});

test('a product without the text editor shows a problem’s file in the file manager', async ({ launch }) => {
  const installation = tempFolder();
  const filter = (path: string) => !/penumbra\.(editor\.text|pde)$/.test(path);
  for (const name of ['package.json', 'out', 'platform']) {
    cpSync(join(REPOSITORY, name), join(installation, name), { recursive: true, filter });
  }
  symlinkSync(join(REPOSITORY, 'node_modules'), join(installation, 'node_modules'), 'junction');
  const { app, page, plugins } = await launchEditing(launch, { typo: { pluginXml: '<extensoin/>' } }, { installation });
  await app.evaluate(({ shell }) => void (shell.showItemInFolder = (path) => void (globalThis.revealed = path)));
  await browserOf({ page }, 'Problems').rows.dblclick();
  await expect.poll(() => app.evaluate('globalThis.revealed')).toBe(join(plugins, 'typo', 'plugin.xml'));
});
