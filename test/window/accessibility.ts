import { readFileSync } from 'node:fs';
import { expect, type Page } from '@playwright/test';
import type Axe from 'axe-core';

declare const axe: typeof Axe & { _audit: { rules: { id: string; impact: string }[] } };

/**
 * These labels do contain the visible text, but not in the form that axe wants. The count of problems has the names of
 * its icons between the numbers, and an editor's tab has its folder in brackets.
 */
const LABEL_WITH_MORE_WORDS =
  /^label-content-name-mismatch: .*aria-label="(Problems: |[^"]*\(.*data-tab-panel-id="editor:)/;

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
  // Axe passes over text that it takes for clipped or covered. The workbench is fixed in a root element that has no
  // height and hides its overflow, and dockview lays an empty, transparent element over all of it.
  await page.evaluate(() => {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync('html { height: 100% } .dv-floating-overlay-host:empty { display: none }');
    document.adoptedStyleSheets.push(sheet);
  });
}

async function violations(page: Page, runOnly?: string[]) {
  const all = await page.evaluate(async (only) => {
    const mild = axe._audit.rules.filter(({ impact }) => impact === 'minor' || impact === 'moderate');
    const rules = Object.fromEntries(mild.map(({ id }) => [id, { enabled: false }]));
    // The line between two stacks is a pseudo-element, which axe would take for the background of the whole stack.
    const checks = { 'color-contrast': { options: { ignorePseudo: true } } };
    const found = await axe.run({ resultTypes: ['violations'], rules, checks, ...(only && { runOnly: only }) });
    return found.violations.flatMap(({ id, nodes }) => nodes.map((one) => `${id}: ${one.html}\n${one.failureSummary}`));
  }, runOnly);
  return all.filter((text) => !LABEL_WITH_MORE_WORDS.test(text));
}
