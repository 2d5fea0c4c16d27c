import { expect, type Page } from '@playwright/test';
import axe from 'axe-core';

/** Switches the theme as the system would. The theme preference must be at its default. */
export async function switchTheme(page: Page, colorScheme: 'light' | 'dark') {
  await page.emulateMedia({ colorScheme });
  await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
}

/** Fails if axe finds a serious or critical violation on the page as it is now, in either theme. */
export async function expectAccessible(page: Page) {
  // A script tag would break the page's content security policy; evaluating does not.
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  for (const theme of ['dark', 'light'] as const) {
    await switchTheme(page, theme);
    const { violations } = await page.evaluate<axe.AxeResults>(`axe.run({ resultTypes: ['violations'] })`);
    const grave = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`));
    expect(grave, `violations in the ${theme} theme`).toEqual([]);
  }
}
