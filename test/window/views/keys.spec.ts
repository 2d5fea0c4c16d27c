import { shippedPlugins } from '../../support/bundles';
import { expect, test } from '../../support/window';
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

test('every view is opened by keyboard and takes the focus, and Tab reaches each of its controls', async ({
  launch,
}) => {
  const { page } = await launchViews(launch, shippedPlugins());
  for (const [id, keyOrName] of Object.entries(KEYS)) {
    await test.step(id, async () => {
      if (id.endsWith('.view')) await page.keyboard.press(`ControlOrMeta+${keyOrName}`);
      else {
        await page.keyboard.press('ControlOrMeta+p');
        await page.getByRole('dialog').getByRole('combobox').pressSequentially(keyOrName);
        await page.keyboard.press('Enter');
      }
      const view = page.locator(`[data-view="${id}"]`);
      await expect(view.locator('[data-autofocus]')).toBeFocused();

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
