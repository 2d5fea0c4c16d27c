import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { shippedPlugins, tempFolder, writeBundle } from '../../support/bundles';
import { expect, test } from '../../support/window';
import { expectAccessible } from '../accessibility';
import { browserOf, launchViews } from './views';

function troubledPlugins() {
  const plugins = shippedPlugins();
  writeBundle(plugins, 'test.lonely', { headers: { 'Require-Bundle': 'test.absent' } });
  writeBundle(plugins, 'test.picky', { headers: { 'Require-Bundle': 'example.time.core;bundle-version="9.0.0"' } });
  writeBundle(plugins, 'test.hen', { headers: { 'Require-Bundle': 'test.egg' } });
  writeBundle(plugins, 'test.egg', { headers: { 'Require-Bundle': 'test.hen' } });
  return plugins;
}

/** Shows the Plug-ins view, with the troubled bundles and one that counts its starts and can own a timer. */
async function launchPluginsView(launch) {
  const plugins = troubledPlugins();
  const ticker = writeBundle(plugins, 'test.ticker', {
    headers: { 'Bundle-Activator': 'test.ticker.Activator', 'Bundle-Version': '2.3.4' },
    files: {
      'main/Activator.ts': `export class Activator {
        start() { globalThis.starts = (globalThis.starts ?? 0) + 1; globalThis.tick = () => void setInterval(() => {}, 60_000); }
      }`,
    },
  });
  const views = await launchViews(launch, plugins);
  const { page, show } = views;
  const browser = browserOf({ page }, 'Bundles');
  await show('penumbra.plugins.view');
  await expect(browser.selected).toBeVisible();
  return { ...views, ...browser, ticker };
}

test('the Plug-ins view explains each bundle', async ({ launch }) => {
  const { page, list, rows, selected, details, section } = await launchPluginsView(launch);

  await test.step('what a bundle requires, provides and owns', async () => {
    await rows.filter({ hasText: 'example.time.ui' }).click();
    await section('Requires').getByRole('button', { name: 'example.time.core' }).click();
    await expect(selected).toHaveText(/example.time.core 1.0.0\s*active/);
    await expect(details).toContainText(/Started\d\d\/\d\d\/\d{4}, \d\d:\d\d:\d\d, in \d+ ms/);
    await expect(section('Provides')).toContainText('point example.time.core.listener');
    await expect(section('Required by')).toContainText('example.time.ui');
    await expect(section('Owns')).toContainText('job Time Broadcast Job');
    await expectAccessible(page);
  });

  await test.step('why a bundle is not running, by keyboard', async () => {
    await list.press('ControlOrMeta+f');
    await page.keyboard.type('unresolved');
    await expect(rows).toHaveText([/test.egg/, /test.hen/, /test.lonely/, /test.picky/]);
    for (const key of ['ArrowDown', 'End']) await page.keyboard.press(key);
    await expect(section('Requires')).toContainText('(found 1.0.0)');
    for (const key of ['ArrowUp', 'Enter']) await page.keyboard.press(key);
    await expect(details).toBeFocused();
    await expect(details.locator('.plugins-reason')).toContainText('test.absent');
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    await expect(list).toBeFocused();
  });
});

test('the Plug-ins view disables, reloads, reveals and removes a bundle', async ({ launch }) => {
  const { app, page, button, selected, details, section, ticker } = await launchPluginsView(launch);
  const filter = page.getByRole('searchbox', { name: 'Filter plug-ins' });

  await test.step('disable, enable and reload', async () => {
    await filter.fill('ticker');
    await expect(selected).toHaveText(/2.3.4\s*active/);
    await app.evaluate('tick()');
    await button('Refresh').click();
    await expect(section('Owns')).toContainText('timer setInterval, 60000 ms');
    await button('Disable').press('Enter');
    await expect(selected).toHaveText(/2.3.4\s*disabled/);
    await expect(section('Owns')).not.toContainText('timer');
    await page.keyboard.press('Enter');
    await expect(selected).toContainText('active');
    await button('Reload').click();
    await expect.poll(() => app.evaluate('starts')).toBe(3);
  });

  await test.step('reveal and remove', async () => {
    // A test has no file manager, and must not fill the user's trash.
    const trash = join(tempFolder(), 'trashed');
    await app.evaluate(({ shell }, target) => {
      shell.showItemInFolder = (path) => void (globalThis.revealed = path);
      shell.trashItem = (path) => process.getBuiltinModule('node:fs').promises.rename(path, target);
    }, trash);
    await button('Reveal').click();
    await expect.poll(() => app.evaluate('globalThis.revealed')).toBe(ticker);
    await button('Remove…').click();
    await expect(page.getByRole('dialog', { name: 'Remove test.ticker?' })).toContainText(ticker);
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    await expect(button('Remove…')).toBeFocused();
    expect(existsSync(ticker)).toBe(true);
    await button('Remove…').click();
    await page.getByRole('dialog').getByRole('button', { name: 'Move to trash' }).click();
    await expect(page.getByText('No bundle matches the filter.')).toBeVisible();
    expect([existsSync(ticker), existsSync(trash)]).toEqual([false, true]);
  });

  await test.step('a built-in bundle cannot be disabled or removed, and the view can reload itself', async () => {
    await filter.fill('penumbra.plugins');
    await expect(details.locator('.plugins-actions').getByRole('button')).toHaveText(['Reload', 'Reveal']);
    await button('Reload').click();
    await expect(filter).toHaveValue('');
    await expect(selected).toContainText('driver');
  });
});

test('extension points and dependencies are browsed, and follow the bundles that come', async ({ launch }) => {
  const plugins = troubledPlugins();
  for (let n = 0; n < 30; n++) writeBundle(plugins, `filler.b${n}`);
  const { page, show, button } = await launchViews(launch, plugins);

  await test.step('a point has its documentation and its contributors', async () => {
    const { rows, details, section } = browserOf({ page }, 'Extension points');
    await show('penumbra.plugins.points');
    await page.getByRole('searchbox', { name: 'Filter extension points' }).fill('workbench.views');
    await expect(rows).toHaveCount(1);
    await expect(details).toContainText('A view is a React component');
    await expect(section('Elements')).toContainText("name string, required The tab's title.");
    await expect(section('Elements')).toContainText('stack | left | right | top | bottom, default stack');
    await expect(section('Contributors')).toContainText('<view id="penumbra.console.view"');
    await expectAccessible(page);

    writeBundle(plugins, 'test.bare', { pluginXml: '<extension-point id="things" name="Things"/>' });
    await page.getByRole('searchbox', { name: 'Filter extension points' }).fill('things');
    await expect(details).toContainText('This point has no schema');
    writeBundle(plugins, 'test.giver', { pluginXml: '<extension point="test.bare.things"><thing/></extension>' });
    await section('Contributors').getByRole('button', { name: 'test.giver' }).click();
    await expect(browserOf({ page }, 'Bundles').selected).toContainText('test.giver');
    await expect(browserOf({ page }, 'Bundles').selected).toBeInViewport();
    await page.keyboard.press('Home');
    await expect(browserOf({ page }, 'Bundles').selected).toContainText('driver');
  });

  await test.step('the picture marks broken edges and cycles', async () => {
    await show('penumbra.plugins.graph');
    const picture = page.getByRole('group', { name: 'Dependency graph' });
    const node = (id: string) => picture.getByRole('button', { name: id });
    await expect(picture.locator('g[data-kind=cycle]')).toHaveText(['cycle', 'cycle']);
    await expect(picture.locator('g[data-kind=broken]')).toHaveText(['missing', /needs .*9\.0\.0/]);
    await expect(node('test.lonely')).toHaveAccessibleDescription('test.lonely requires test.absent (missing)');
    await expectAccessible(page);
    writeBundle(plugins, 'test.absent');
    await expect(picture.locator('g[data-kind=broken]')).toHaveCount(1);

    await expect(node('penumbra.console')).toHaveCount(0);
    await page.getByLabel('Built-in bundles').check();
    await expect(node('penumbra.console')).toHaveCount(1);
    await page.getByRole('searchbox', { name: 'Filter the graph' }).fill('lonely');
    await expect(picture.getByRole('button')).toHaveText([/test.absent/, /test.lonely/]);
    const width = async () => (await node('test.lonely').boundingBox())!.width;
    const before = await width();
    await button('Zoom in').click();
    await expect.poll(width).toBeGreaterThan(before);
    await node('test.lonely').press('Enter');
    await expect(browserOf({ page }, 'Bundles').selected).toContainText('test.lonely');
    await expect(browserOf({ page }, 'Bundles').selected).toBeInViewport();
  });
});
