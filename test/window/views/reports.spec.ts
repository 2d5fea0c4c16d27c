import { rmSync } from 'node:fs';
import { writeBundle } from '../../support/bundles';
import { expect, test } from '../../support/window';
import { expectAccessible } from '../accessibility';
import { browserOf, launchViews } from './views';

test('Problems is live and filterable, and points at the source', async ({ launch }) => {
  const { page, plugins, inMain, clipboard } = await launchViews(launch);

  await test.step('a problem shows its source line until its cause is gone', async () => {
    const { rows, details } = browserOf({ page }, 'Problems');
    await expect(page.getByText('No problems.', { exact: true })).toBeVisible();
    const typo = writeBundle(plugins, 'test.typo', {
      pluginXml: '<extension point="penumbra.workbench.views">\n  <veiw id="x"/>\n</extension>',
    });
    await rows.filter({ hasText: 'plugin.xml:5' }).click();
    await expect(details.locator('pre')).toHaveText('<veiw id="x"/>');
    await expect(details.locator('mark')).toHaveText('<veiw');
    await expectAccessible(page);
    await details.getByRole('button', { name: 'Copy' }).click();
    await expect.poll(clipboard).toMatch(/plugin\.xml:5:3 \w+ unknown-element/);
    rmSync(typo, { recursive: true });
    await expect(rows).toHaveCount(0);
  });

  await test.step('thousands of problems are filtered and walked by keyboard', async () => {
    const { list, rows, selected } = browserOf({ page }, 'Problems');
    await inMain(({ problems }) => {
      const finding = (line) => ({
        severity: line === 7 ? 'warning' : 'error',
        code: 'c',
        message: `<b>fault ${line}.`,
        file: 'a.txt',
        line,
      });
      problems.set(
        'many',
        Array.from({ length: 5000 }, (_, index) => finding(index + 1) as never),
      );
    });
    await list.press('End');
    await expect(selected).toContainText('<b>fault 7.');
    await expect(selected).toBeInViewport();
    expect(await rows.count()).toBeLessThan(100);
    await page.getByRole('checkbox', { name: 'Errors 4,999' }).press('Space');
    await expect(rows).toHaveCount(1);
    await page.getByRole('checkbox', { name: 'Errors' }).check();
    await page.getByRole('searchbox', { name: 'Filter problems' }).fill('4321. FAULT');
    await expect(rows).toHaveText([/fault 4321/]);
  });
});

test('the Error Log is live and filterable, and a stack names the TypeScript source', async ({ launch }) => {
  const { page, plugins, inMain, show, button } = await launchViews(launch);
  const { rows, details } = browserOf({ page }, 'Log entries');
  await show('penumbra.log.view');
  await inMain(({ log }) => log.info('An earlier note'));
  await expect(rows.filter({ hasText: 'An earlier note' })).toBeVisible();
  await button('Clear log').click();
  await expect(page.getByText('Nothing has been logged.')).toBeVisible();
  writeBundle(plugins, 'test.thrower', {
    headers: { 'Bundle-Activator': 'test.thrower.Activator' },
    files: {
      'main/Activator.ts': `export class Activator {\n  start(): void {\n    throw new Error('Out of tea');\n  }\n}`,
    },
  });
  await rows.filter({ hasText: 'Out of tea' }).filter({ hasText: 'test.thrower' }).first().click();
  await inMain(({ log }) => log.info('A later note'));
  await expect(rows.first()).toContainText('A later note');
  await expect(details.locator('pre')).toContainText('Activator.ts:3');
  await expectAccessible(page);
  await page.getByRole('searchbox', { name: 'Filter the log' }).fill('driver');
  await expect(rows).toHaveText([/A later note/]);
});

test('Progress shows running, waiting, sleeping and cancelling jobs', async ({ launch }) => {
  const { app, page, inMain, show, button } = await launchViews(launch);
  const job = (name: string) =>
    page
      .getByRole('group', { name: 'Jobs' })
      .getByRole('listitem')
      .filter({ hasText: `${name} driver` });
  await show('penumbra.progress.view');
  await expect(page.getByText('No jobs are scheduled.')).toBeVisible();

  await inMain(({ Job }) => {
    const stubborn = (monitor) => {
      monitor.beginTask('Reading', 4);
      monitor.subTask('b.csv');
      monitor.worked(1);
      return new Promise((resolve) => (globalThis.finish = resolve));
    };
    new Job('Import', stubborn, { rule: 'files' }).schedule();
  });
  await expect(job('Import')).toContainText('Reading: b.csv');
  await expect(job('Import').getByRole('progressbar')).toHaveAttribute('value', '0.25');
  await inMain(({ Job }) => {
    new Job('Export', () => {}, { rule: 'files' }).schedule();
    new Job('Backup', () => {}).schedule(3_600_000);
  });
  await expect(job('Export')).toContainText('Waiting for Import');
  await expect(job('Backup')).toContainText(/Sleeping\. Next run at \d\d:\d\d:\d\d/);
  await expectAccessible(page);

  await button('Cancel Backup').press('Enter');
  await expect(job('Backup')).toHaveCount(0);
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(job('Import')).toContainText('Cancelling');
  await app.evaluate('finish()');
  await expect(page.getByText('No jobs are scheduled.')).toBeVisible();
});
