import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { copyBundle, REPOSITORY, shippedPlugins, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { start } from '../support/processes';
import { listener } from '../support/specs';
import { expect, QUIET_FLAGS, test } from '../support/window';

const TIME_LINE = /Event from Time Broadcast Job: Current time in Core is (\d{4}-\d\d-\d\d \d\d:\d\d:\d\d)/g;
const timesIn = (text: string) => Array.from(text.matchAll(TIME_LINE), ([, time]) => time);

function everySecond() {
  const preferences = { version: 1, value: { 'example.time.core.interval': 1 } };
  return writeFiles(tempFolder(), { 'preferences.json': JSON.stringify(preferences) });
}

test('the Console shows the first event and the next, and the Clock follows the same broadcast', async ({ launch }) => {
  const { page, output } = await launch();
  const shown = async () => timesIn(await page.getByRole('log').innerText());
  await expect.poll(async () => (await shown()).length).toBeGreaterThanOrEqual(1);
  await expect(page.getByRole('timer')).toHaveText(/\d\d:\d\d:\d\d/);
  await expect.poll(shown).toHaveLength(2);
  const times = await shown();
  // The terminal's listener needs no window, so it has had every event from the start.
  expect(times).toEqual(timesIn(output()));
  await expect(page.getByRole('timer')).toHaveText(times[1].slice(11));
  expect(output()).not.toMatch(/^(error|warning) |:\d+ (error|warning) /m);

  await page.keyboard.press('ControlOrMeta+T');
  await expect(page.getByText(/The time in Core is \d{4}-/)).toBeVisible();
});

test('a listener bundle that is dropped in gets the next event, and is terminated when it is deleted', async ({
  launch,
}) => {
  const { page, plugins } = await launch({ data: everySecond() });
  const log = page.getByRole('log');
  await expect(log).toContainText('Current time in Core');
  const dropped = copyBundle('examples/example.time.counter', plugins);
  await expect(log).toContainText('Counter: event 1 from Time Broadcast Job');
  rmSync(dropped, { recursive: true });
  await expect(log).toContainText(/Counter: terminated after \d+ event/);
});

test('a broken bundle is named with its file and line, and the others run', async ({ launch }) => {
  const plugins = shippedPlugins();
  writeBundle(plugins, 'broken', { pluginXml: '<plugin>\n\n<extension</plugin>' });
  const { page } = await launch({ plugins });
  await expect(page.getByRole('log')).toContainText(/broken\/plugin\.xml:3:\d+ error/);
  await expect(page.getByRole('log')).toContainText('Current time in Core');
});

for (const way of ['closing the window', 'quitting', 'SIGTERM'] as const) {
  test(`${way} terminates every listener once, in both processes, and exits 0`, async ({ launch }) => {
    const plugins = shippedPlugins();
    for (const side of ['main', 'renderer']) {
      const members = `initialize() {} eventOccurred() { console.log('${side} heard'); } terminate() { log.info('terminated'); }`;
      writeBundle(plugins, `in.${side}`, listener('example.time.core.listener', members, side));
    }
    const { app, page, data, ended } = await launch({ plugins });
    await expect(page.getByRole('log')).toContainText('renderer heard');
    await expect(page.getByRole('log')).toContainText('main heard');
    if (way === 'SIGTERM') app.process().kill('SIGTERM');
    else if (way === 'quitting') await app.close();
    else await app.evaluate(({ BrowserWindow }) => void setTimeout(() => BrowserWindow.getAllWindows()[0].close()));
    const { code, stdout } = await ended;
    expect(code).toBe(0);
    expect(stdout).toContain('No longer listening to Time Broadcast Job');
    const entries = readFileSync(join(data, 'penumbra.log'), 'utf8').trim().split('\n');
    expect(entries.map((entry) => entry.replace(/^\S+ /, '')).toSorted()).toEqual([
      'info in.main: terminated',
      'info in.renderer: terminated',
    ]);
  });
}

test('a second launch on the same data folder brings the first window back, and leaves', async ({ launch }) => {
  const { app, page, plugins, data } = await launch();
  await expect(page.getByRole('log')).toContainText('Current time in Core');
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].hide());
  const flags = [REPOSITORY, `--plugins=${plugins}`, `--data=${data}`, '--no-sandbox', ...QUIET_FLAGS];
  const second = await start(process.env.TEST_ELECTRON!, flags).ended;
  expect(second).toMatchObject({ code: 0, stdout: '', stderr: expect.stringContaining('already running') });
  await expect.poll(() => app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].isVisible())).toBe(true);
});
