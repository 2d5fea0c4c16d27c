import { readFileSync } from 'node:fs';
import { expect, type Page } from '@playwright/test';
import type Axe from 'axe-core';

declare const axe: typeof Axe & { _audit: { rules: { id: string; impact: string }[] } };

/** Switches the theme as the system would. The theme preference must be at its default. */
export async function switchTheme(page: Page, colorScheme: 'light' | 'dark') {
  await page.emulateMedia({ colorScheme });
  await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
}

/** Fails if axe finds a serious or critical violation on the page as it is now, in either theme. */
export async function expectAccessible(page: Page) {
  if (!(await page.evaluate(() => 'axe' in globalThis))) await addAxe(page);
  await switchTheme(page, 'dark');
  expect(await violations(page), 'violations in the dark theme').toEqual([]);
  // A theme changes nothing but colours.
  await switchTheme(page, 'light');
  expect(await violations(page, ['color-contrast', 'link-in-text-block']), 'violations in the light theme').toEqual([]);
}

/** A script tag would break the page's content security policy. Playwright's `evaluate` is slow with so long a text. */
async function addAxe(page: Page) {
  const session = await page.context().newCDPSession(page);
  await session.send('Runtime.evaluate', { expression: readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8') });
  await session.detach();
}

function violations(page: Page, runOnly?: string[]) {
  return page.evaluate(async (only) => {
    const mild = axe._audit.rules.filter(({ impact }) => impact === 'minor' || impact === 'moderate');
    const rules = Object.fromEntries(mild.map(({ id }) => [id, { enabled: false }]));
    const found = await axe.run({ resultTypes: ['violations'], rules, ...(only && { runOnly: only }) });
    return found.violations.flatMap(({ id, nodes }) => nodes.map((one) => `${id}: ${one.html}\n${one.failureSummary}`));
  }, runOnly);
}
