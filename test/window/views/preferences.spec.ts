import { rmSync } from 'node:fs';
import { shippedPlugins, writeBundle } from '../../support/bundles';
import { expect, test } from '../../support/window';
import { expectAccessible } from '../accessibility';
import { launchViews } from './views';

test('the form is made from the declarations, and applies, refuses and resets values', async ({ launch }) => {
  const { page, plugins, inMain, show, button } = await launchViews(launch, shippedPlugins());
  const valueOf = (id: string) => () => inMain(({ preferences }, name) => preferences.get(name), id);
  await show('penumbra.preferences.view');
  await expect(page.getByRole('textbox', { name: /interval/i })).toHaveValue('10');

  const tea = writeBundle(plugins, 'test.tea', {
    pluginXml: `<extension point="penumbra.workbench.preferences">
      <preference id="tea.minutes" label="Minutes" category="Tea" type="number" default="3" min="1" max="9"/>
      <preference id="tea.name" label="Name" category="Tea" type="string" default="Assam" description="On the tin."/>
      <preference id="tea.milk" label="Milk" category="Tea" type="boolean" default="false"/>
      <preference id="tea.cup" label="Cup" category="Tea" type="choice" default="s">
        <option value="s" label="Small"/><option value="l" label="Large"/>
      </preference>
    </extension>`,
  });
  const form = page.getByRole('group', { name: 'Tea' });
  const minutes = form.getByRole('textbox', { name: 'Minutes', exact: true });

  await minutes.fill('12');
  await minutes.press('Enter');
  await expect(form.getByRole('alert')).toHaveText('Minutes must be at most 9.');
  await expect(minutes).toHaveValue('12');
  await expectAccessible(page);
  await minutes.press('Escape');
  await expect(minutes).toHaveValue('3');
  await minutes.fill('4.5');
  await minutes.press('Enter');
  await expect.poll(valueOf('tea.minutes')).toBe(4.5);
  await button('Reset Minutes').press('Enter');
  await expect(minutes).toHaveValue('3');
  await expect(button('Reset Minutes')).toBeHidden();

  await page.keyboard.press('Tab');
  await page.keyboard.type('Sencha');
  await form.getByRole('checkbox', { name: 'Milk' }).press('Space');
  await form.getByRole('combobox', { name: 'Cup' }).press('ArrowDown');
  await expect.poll(valueOf('tea.name')).toBe('Sencha');
  await expect.poll(valueOf('tea.milk')).toBe(true);
  await expect.poll(valueOf('tea.cup')).toBe('l');

  await inMain(({ preferences }) => preferences.set('tea.minutes', 7));
  await expect(minutes).toHaveValue('7');
  await page.getByRole('searchbox', { name: 'Filter preferences' }).fill('tea tin');
  await expect(form.locator('label')).toHaveText(['Name']);
  rmSync(tea, { recursive: true });
  await expect(page.getByText('No preference matches the filter.')).toBeVisible();
});
