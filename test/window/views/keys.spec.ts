import type { Page } from '@playwright/test';
import { shippedPlugins } from '../../support/bundles';
import { expect, test } from '../../support/window';
import { expectAccessible } from '../accessibility';
import { launchViews } from './views';

const KEYS = {
  'penumbra.plugins.view': 'Shift+X',
  'penumbra.problems.view': 'Shift+M',
  'penumbra.log.view': 'Shift+L',
  'penumbra.progress.view': 'Shift+J',
  'penumbra.preferences.view': ',',
  'penumbra.console.view': 'Shift+U',
  'penumbra.plugins.points': 'Extension Points',
  'penumbra.plugins.graph': 'Dependencies',
};

/** Opens a view by its key or by its name, and waits until it has the focus. */
async function openByKeyboard(page: Page, id: string) {
  const keyOrName = KEYS[id];
  if (id.endsWith('.view')) await page.keyboard.press(`ControlOrMeta+${keyOrName}`);
  else {
    await page.keyboard.press('ControlOrMeta+p');
    await page.getByRole('dialog').getByRole('combobox').pressSequentially(keyOrName);
    await page.keyboard.press('Enter');
  }
  const view = page.locator(`[data-view="${id}"]`);
  await expect(view.locator('[data-autofocus]').first()).toBeFocused();
  return view;
}

test('every view is opened by keyboard and takes the focus, and Tab walks its controls', async ({ launch }) => {
  const { page } = await launchViews(launch, shippedPlugins());
  for (const id of Object.keys(KEYS)) {
    await test.step(id, async () => {
      const view = await openByKeyboard(page, id);
      const controls = view.locator('button:enabled, input, select, [tabindex="0"]').filter({ visible: true });
      // Details may still be arriving, and then the walk starts over.
      await expect(async () => {
        await controls.first().focus();
        for (const control of await controls.all()) {
          await expect(control).toBeFocused({ timeout: 2000 });
          await page.keyboard.press('Tab');
        }
      }).toPass();
    });
  }
});

test('the keys, context menus and fields of the views act on what the user has in front', async ({ launch }) => {
  const { page, show, clipboard, inMain } = await launchViews(launch, shippedPlugins());
  await openByKeyboard(page, 'penumbra.preferences.view');
  await openByKeyboard(page, 'penumbra.plugins.view');
  await expect(page.getByRole('log')).toBeHidden();

  await test.step('on a Russian layout, the Console is shown, selected whole, copied and filtered', async () => {
    const session = await page.context().newCDPSession(page);
    const press = (key: string, letter: string, modifiers = process.platform === 'darwin' ? 4 : 2) => {
      const place = { code: `Key${letter}`, windowsVirtualKeyCode: letter.charCodeAt(0) };
      return session.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key, modifiers, ...place });
    };
    await inMain(({ consoles }) => consoles.get('Test').println('a line\n'.repeat(500)));
    await press('Н', 'Y', process.platform === 'darwin' ? 12 : 10);
    await expect(page.getByRole('log')).toBeFocused();
    await expect(page.getByRole('log')).toContainText('a line');
    await press('ф', 'A');
    await page.keyboard.press('Shift+F10');
    await expect(page.getByRole('menuitemcheckbox', { name: 'Wrap Lines' })).toBeChecked();
    expect(await page.evaluate(() => String(getSelection()))).toContain('a line');
    await expectAccessible(page);
    await page.getByRole('menuitem', { name: 'Copy' }).click();
    await expect.poll(async () => (await clipboard()).match(/a line/g)?.length).toBe(500);
    await press('а', 'F');
    await expect(page.getByLabel('Filter lines')).toBeFocused();
  });

  await test.step('a context menu acts on the row under the pointer', async () => {
    await show('penumbra.plugins.view');
    const row = page.getByRole('option', { name: /example.time.zones/ });
    await row.click({ button: 'right' });
    await expectAccessible(page);
    await page.getByRole('menuitem', { name: 'Disable' }).click();
    await expect(row).toContainText('disabled');
    await page.keyboard.press('ControlOrMeta+C');
    await expect.poll(clipboard).toBe('example.time.zones');
  });

  await test.step('what is half typed into a preference counts when the page is reloaded', async () => {
    await show('penumbra.preferences.view');
    await page.getByRole('textbox', { name: /interval/i }).fill('4321');
    await page.reload();
    await expect(page.getByRole('textbox', { name: /interval/i })).toHaveValue('4321');
  });
});
