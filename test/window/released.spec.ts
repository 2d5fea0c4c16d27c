import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { REPOSITORY, tempFolder, writeFiles } from '../support/bundles';
import { runCli } from '../support/cli';
import { action } from '../support/specs';
import { expect, test } from '../support/window';
import { launchDriven } from './driver';
import { expectFocusIn, expectStacks, menuEntry, panel, runCommand, statusBar, tab } from './workbench';

const readJson = (file: string) => JSON.parse(readFileSync(file, 'utf8'));

/** The templates are filled in as `penumbra new` did then. */
function unpack(release: string) {
  const entries = Object.entries(unzipSync(readFileSync(join(REPOSITORY, 'test', 'released', `${release}.zip`))));
  const files = entries.map(([path, bytes]) => {
    const template = /^templates\/([^/]+)/.exec(path)?.[1];
    const values: Record<string, string> = { ID: `old.${template}`, NAME: `Old ${template}`, SLUG: `old-${template}` };
    const fill = () =>
      Buffer.from(bytes)
        .toString()
        .replace(/__(ID|NAME|SLUG)__/g, (_, key) => values[key]);
    return [path, template ? fill() : bytes];
  });
  return writeFiles(tempFolder(), Object.fromEntries(files));
}

test('release 8232315: its data folder opens whole, and its plug-ins run unchanged', async ({ launch }) => {
  const folder = unpack('8232315');
  const [data, plugins] = [join(folder, 'data'), join(folder, 'plugins')];
  const layoutOf = () => readJson(join(data, 'layout.json')).value.layouts['penumbra.workbench.overview'];
  const stored = layoutOf();
  const add = (from: string, name: string) =>
    cpSync(join(folder, from, name), join(plugins, name), { recursive: true });
  for (const name of readdirSync(join(folder, 'examples'))) if (!name.endsWith('product')) add('examples', name);
  const checked = await runCli(['check', 'plugins', 'templates', 'examples/example.time.product'], { cwd: folder });
  expect(checked).toMatchObject({ code: 0, stdout: expect.stringContaining('No problems') });

  const notes = `return require('node:fs').readFileSync((await bundle.getDataFolder()) + '/notes.txt', 'utf8');`;
  const launched = await launchDriven(launch, { 'com.acme.keeper': action('keeper.read', notes) }, { plugins, data });
  const { app, page, inMain, run } = launched;

  await test.step('the layout, the window, the preferences, the choices and a bundle’s own files', async () => {
    await expectStacks(page, [
      'Console, Plug-ins, Dependencies, Extension Points, Preferences*',
      'Clock*',
      'Problems*, Error Log, Progress',
    ]);
    const width = async (name: string) => (await panel(page, name).boundingBox())!.width;
    expect((await width('Clock')) / (await width('Problems'))).toBeCloseTo(0.24, 1);
    await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
    const bounds = await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds());
    expect(bounds).toMatchObject({ width: 1100, height: 720 });
    expect(await inMain(({ preferences }) => preferences.get('example.time.core.interval'))).toBe(2);
    const bundles = await inMain(({ platform }) => platform.read());
    expect(bundles.find(({ id }) => id === 'example.time.counter')?.state).toBe('disabled');
    expect(await run('keeper.read')).toContain('kept since the first release');
    expect(layoutOf().met).toEqual(stored.met);
    expect(readdirSync(data).filter((name) => name.includes('damaged'))).toEqual([]);
  });

  await test.step('the time application and the examples', async () => {
    await expect(page.getByRole('timer')).toHaveText(/\d\d:\d\d:\d\d/);
    await page.keyboard.press('ControlOrMeta+T');
    await expect(page.getByText(/The time in Core is \d{4}-/)).toBeVisible();
    await menuEntry(app, ['Beans', 'Validate the sample beans file'], true);
    await expect(panel(page, 'Problems')).toContainText('"often" is not an interval');
    await menuEntry(app, ['File', 'Import sample records'], true);
    await expect(panel(page, 'Progress')).toContainText(/Importing: Reading \w+/);
    await tab(page, 'Console').click();
    await runCommand(page, 'Show world time');
    await expect(page.getByRole('log')).toContainText('in America/New_York');
  });

  await test.step('what was made from the templates', async () => {
    for (const name of readdirSync(join(folder, 'templates'))) add('templates', name);
    await page.getByRole('button', { name: 'Clicks: 0' }).click();
    await expect(page.locator('.view-old-view')).toHaveCSS('padding', '16px');
    await expect.poll(() => launched.linesOf('old.extension-point')).toContain('English: Hello, world!');
    await expect.poll(async () => (await launched.linesOf('old.listener')).join()).toContain('heard: Current time');
    expect(await run('old.action.greet', { name: 'Ada' })).toBe('Hello, Ada!');
  });
  expect(await launched.errors()).toEqual([]);
});

test('release 4b51c6a: its layout, unsaved work, keys, view state and choices open whole', async ({ launch }) => {
  const folder = unpack('4b51c6a');
  const [data, plugins] = [join(folder, 'data'), join(folder, 'plugins')];
  const { app, page, inMain, linesOf, errors } = await launchDriven(launch, {}, { plugins, data });
  await expectStacks(page, [
    'Pad*',
    'Größe.memo, unsaved*',
    'Console, Plug-ins, Dependencies, Extension Points, Preferences*',
    'Clock*',
    'Problems*, Error Log, Progress',
  ]);
  await expect(page.getByRole('textbox', { name: 'Pad text' })).toHaveValue('view state');
  await expect(page.getByRole('textbox', { name: 'Memo text' })).toHaveValue('stored\nunsaved');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  const bounds = await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds());
  expect(bounds).toMatchObject({ width: 1100, height: 720 });
  expect(await inMain(({ preferences }) => preferences.get('example.time.core.interval'))).toBe(2);
  await menuEntry(app, ['File', 'Open Recent']);

  await page.getByRole('textbox', { name: 'Memo text' }).click();
  await page.keyboard.press('Control+Alt+8');
  await expect.poll(() => linesOf('com.acme.keeper')).toContain('pong from the utility process');
  await page.keyboard.press('ControlOrMeta+S');
  await expect.poll(() => linesOf('com.acme.keeper')).toContain('wrote "stored\\r\\nunsaved"');
  expect(readFileSync(join(data, 'bundles', 'com.acme.keeper', 'notes.txt'), 'utf8')).toContain('kept since');
  expect(readdirSync(data).filter((name) => name.includes('damaged'))).toEqual([]);
  expect(await errors()).toEqual([]);
});

test('release 4b51c6a: its examples and what was made from its templates run unchanged', async ({ launch }) => {
  const folder = unpack('4b51c6a');
  const checked = await runCli(['check', 'plugins', 'templates', 'examples'], { cwd: folder });
  expect(checked).toMatchObject({ code: 0, stdout: expect.stringContaining('No problems') });
  const plugins = join(folder, 'plugins');
  for (const from of ['examples', 'templates']) cpSync(join(folder, from), plugins, { recursive: true });
  const table = join(writeFiles(tempFolder(), { 'moons.csv': 'moon,planet\r\nIo,Jupiter\r\n' }), 'moons.csv');
  const { page, run, inMain, errors } = await launchDriven(launch, {}, { plugins });

  expect(await run('old.action.greet', { name: 'Ada' })).toBe('Hello, Ada!');
  await inMain(({ workbench }) => workbench.showView('old.view.view'));
  await page.getByRole('button', { name: 'Clicks: 0' }).click();
  await inMain(({ workbench }, path) => workbench.openEditor(path), table);
  await expectFocusIn(page, 'moons.csv');
  await page.getByRole('gridcell', { name: 'Io' }).click();
  await page.keyboard.press('Delete');
  await page.keyboard.press('ControlOrMeta+S');
  await expect.poll(() => readFileSync(table, 'utf8')).toBe('moon,planet\r\n,Jupiter\r\n');
  await runCommand(page, 'Count Words');
  await expect(statusBar(page)).toContainText('Words in moons.csv: 3');
  expect(await errors()).toEqual([]);
});
