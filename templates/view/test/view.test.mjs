// In the project's folder, run: npm install --save-dev vitest playwright-core && npx vitest run
import { join } from 'node:path';
import { startWindow } from 'penumbra-rcp/testing';
import { expect, onTestFinished, test } from 'vitest';

const pluginsFolder = join(import.meta.dirname, '..', '..');

test('the view counts clicks', { timeout: 120_000 }, async () => {
  const { page, withApi, stop } = await startWindow({ plugins: [pluginsFolder] });
  onTestFinished(stop);

  await withApi(({ workbench }) => workbench.showView('__ID__.view'));
  const button = page.locator('.view-__SLUG__').getByRole('button');
  await button.click();

  await expect.poll(() => button.textContent()).toBe('Clicks: 1');
});
