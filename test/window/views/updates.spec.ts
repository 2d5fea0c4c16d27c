import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { at, installedIn, version, zipped } from '../../install/support';
import { type BundleSpec, tempFolder, writeBundle, writeFiles } from '../../support/bundles';
import { runCli } from '../../support/cli';
import { activator, requiring } from '../../support/specs';
import { expect, test } from '../../support/window';
import { expectAccessible } from '../accessibility';
import { button, field, MEMO, memo, read, type } from '../editors/editing';
import { dragIn, notifications, panel, runCommand } from '../workbench';

const FAILING = activator(`start() { throw new Error('No licence was found'); }`);
const named = (name: string, description = ''): BundleSpec => ({
  headers: { 'Bundle-Name': name, 'Bundle-Description': description || undefined, 'Bundle-Vendor': 'Acme Ltd' },
});
const answer = (page: Page, name: string) =>
  page.getByRole('dialog').getByRole('button', { name, exact: true }).click();

/** A site on loopback. While `stalls` is set, a download never ends. */
async function serve(...bundles: string[]) {
  const [folder, keyFile] = [tempFolder(), join(tempFolder(), 'site.key')];
  const key = (await runCli(['key', keyFile])).stdout.trim().split('\n').at(-1)!;
  const publish = async (...zips: string[]) =>
    expect(await runCli(['publish', ...zips, '--site', folder, '--key', keyFile, '--name', 'Acme'])).toMatchObject({
      code: 0,
    });
  await publish(...bundles);
  const server = createServer(({ url = '' }, response) => {
    if (site.stalls && url.endsWith('.zip')) response.write('P');
    else if (existsSync(join(folder, url))) response.end(readFileSync(join(folder, url)));
    else response.writeHead(404).end();
  }).unref();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const site = { key, publish, stalls: false, url: `http://127.0.0.1:${(server.address() as { port: number }).port}/` };
  return site;
}

async function showView(page: Page) {
  await runCommand(page, 'Updates and Plug-ins');
  return panel(page, 'Updates and Plug-ins');
}

test('a customer adds a site, finds a plug-in, cancels once, and installs it with what it needs', async ({
  launch,
}) => {
  const site = await serve(
    zipped(version('com.acme.charts', '1.2.0', named('Charts', 'Draws a table as bars.'), requiring('com.acme.axes'))),
    zipped(version('com.acme.axes', '1.0.0', named('Axes'))),
  );
  const { page, plugins } = await launch({ plugins: tempFolder() });
  const view = await showView(page);
  await button(page, 'Add Site…').click();
  await page.getByRole('dialog').getByRole('textbox').fill(site.url);
  await page.keyboard.press('Enter');
  const trust = page.getByRole('dialog', { name: 'Add Acme?' });
  await expect(trust).toContainText(site.key);
  await expect(trust).toContainText('run with your user rights');
  await expectAccessible(page);
  await answer(page, 'Add Site');

  await view.getByRole('searchbox').fill('BARS table');
  await expect(view.getByRole('option')).toHaveText(['ChartsAvailable']);
  site.stalls = true;
  await button(page, 'Install…').click();
  await expect(page.getByRole('dialog', { name: 'Install 2 plug-ins?' })).toContainText('Axes 1.0.0');
  await answer(page, 'Install');
  await expect(view.getByRole('progressbar')).toBeVisible();
  await expectAccessible(page);
  await view.getByRole('button', { name: 'Cancel' }).click();
  await expect(view.getByRole('progressbar')).toBeHidden();
  expect(installedIn(plugins)).toBe('');

  site.stalls = false;
  await button(page, 'Install…').click();
  await answer(page, 'Install');
  await view.getByRole('searchbox').fill('');
  await expect(view.getByRole('option')).toHaveText(['AxesInstalled', 'ChartsInstalled']);
  await expect(view).not.toContainText(/com\.acme|penumbra|bundle/i);
  await view.getByRole('option', { name: 'Axes' }).click();
  await button(page, 'Remove…').click();
  await expect(page.getByRole('dialog')).toContainText('will stop working: Charts');
});

test('an update can be held back, taken, and reverted from the history', async ({ launch }) => {
  const site = await serve(zipped(version('com.acme.charts', '2.0.0', named('Charts'))));
  const plugins = tempFolder();
  writeBundle(plugins, 'com.acme.charts', named('Charts'));
  const { page, withApi } = await launch({ plugins });
  await withApi(({ sites }, { url, key }) => sites.add(url, key), { url: site.url, key: site.key });
  const view = await showView(page);
  // What did not come from the site is replaced only after a question.
  await button(page, 'Update').click();
  await answer(page, 'Install');
  await expect(notifications(page)).toContainText('Charts 2.0.0 was installed.');
  await site.publish(zipped(version('com.acme.charts', '3.0.0', named('Charts'))));
  await button(page, 'Check for Updates').click();
  await expect(view.getByRole('option')).toHaveText(['ChartsUpdate']);
  await view.getByRole('checkbox', { name: 'Keep this version' }).click();
  await expect(view.getByRole('option')).toHaveText(['ChartsHeld back']);
  await view.getByRole('checkbox', { name: 'Keep this version' }).click();
  await button(page, 'Update All (1)').click();
  await expect(notifications(page)).toContainText('Charts 3.0.0 was installed.');

  await button(page, 'Sites').click();
  await view.getByRole('checkbox', { name: 'Install updates automatically' }).click();
  await view.getByRole('spinbutton', { name: 'Days to wait first' }).fill('14');
  await expect.poll(() => withApi(async ({ sites }) => (await sites.read()).sites[0].waitDays)).toBe(14);
  await expectAccessible(page);

  await button(page, 'History').click();
  await button(page, 'Revert…').click();
  await answer(page, 'Revert');
  await expect(view.getByRole('listitem')).toContainText(['3.0.0 to 2.0.0', '2.0.0 to 3.0.0', '1.0.0 to 2.0.0']);
  expect(installedIn(plugins)).toBe('com.acme.charts 2.0.0');
  await expectAccessible(page);
});

test('an update goes live under unsaved changes, and a broken one undoes itself', async ({ launch }) => {
  const plugins = tempFolder();
  writeBundle(plugins, 'memo', at('1.0.0', memo));
  const file = join(writeFiles(tempFolder(), { 'a.memo': 'saved' }), 'a.memo');
  const { page, data } = await launch({ plugins, args: [`--open=${file}`] });
  await type(page, ' and unsaved');
  const marked = (title: string) => ({
    files: { 'renderer/Memo.tsx': MEMO.replace('value=', `title="${title}" value=`) },
  });

  await runCli([
    'install',
    zipped(version('memo', '1.1.0', memo, marked('new'))),
    '--plugins',
    plugins,
    '--data',
    data,
  ]);
  await expect(field(page)).toHaveAttribute('title', 'new');
  await expect(field(page)).toHaveValue('saved and unsaved');

  await (
    await dragIn(page, [zipped(version('memo', '1.2.0', memo, marked('broken'), FAILING))])
  )();
  await answer(page, 'Install');
  await expect(notifications(page)).toContainText(/MEMO 1\.2\.0 could not start, so .* undone.*No licence was found/);
  await expect(field(page)).toHaveAttribute('title', 'new');
  await field(page).press('ControlOrMeta+S');
  await expect.poll(() => read(file)).toBe('saved and unsaved');
});

test('a dropped plug-in that lacks another is named beforehand, and both go in together', async ({ launch }) => {
  const [driver, library] = [version('driver', '1.0.0', requiring('library')), version('library', '1.0.0')];
  const { page, plugins, withApi } = await launch({ plugins: tempFolder() });
  await expect(page.getByRole('log')).toBeVisible();
  await (
    await dragIn(page, [driver])
  )();
  await expect(page.getByRole('dialog')).toContainText('DRIVER needs library, which is not installed.');
  await answer(page, 'Close');
  await (
    await dragIn(page, [driver, library])
  )();
  await answer(page, 'Install');
  await expect(notifications(page)).toContainText('LIBRARY 1.0.0 was installed.');
  expect(installedIn(plugins)).toBe('driver 1.0.0, library 1.0.0');
  expect(await withApi(({ platform }) => platform.getHistory())).toHaveLength(1);
});
