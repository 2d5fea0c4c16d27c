import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { shippedPlugins, writeFiles } from '../support/bundles';
import { action, activator, merge, source } from '../support/specs';
import { expect, test } from '../support/window';
import { launchDriven } from './driver';

const view = (text: string) =>
  source(`import './View.css';
    setInterval(() => window.ticks = (window.ticks ?? 0) + 1, 5);
    const frame = () => { window.frames_ = (window.frames_ ?? 0) + 1; requestAnimationFrame(frame); }; frame();
    window.addEventListener('probe', () => window.probed.push('${text}'));
    document.addEventListener('probe', () => window.probed.push('${text} document'));
    export const View = () => <p className="probe">${text}</p>;`);

const viewBundle = {
  pluginXml: `<extension point="penumbra.workbench.views"><view id="v.view" name="Probe" class="View"/></extension>`,
  files: { 'renderer/View.tsx': view('first'), 'renderer/View.css': '.probe { width: 111px; }' },
};

test('a view follows edits to its code and style, survives a bad one, and leaves nothing behind', async ({
  launch,
}) => {
  const { page, plugins, inMain } = await launchDriven(launch, { v: viewBundle });
  const probe = () =>
    page.evaluate(async () => {
      const spied = Object.assign(window as any, { probed: [], ticks: 0, frames_: 0 });
      document.dispatchEvent(new Event('probe', { bubbles: true }));
      await new Promise((resolve) => setTimeout(resolve, 200));
      const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules]);
      const styles = rules.filter((rule) => rule.cssText.includes('.probe')).length;
      return { heard: spied.probed, timers: spied.ticks + spied.frames_ > 0, styles };
    });
  await inMain(({ workbench }) => workbench.showView('v.view'));
  const shown = page.locator('.probe');
  await expect(shown).toHaveCSS('width', '111px');

  writeFiles(join(plugins, 'v'), { 'renderer/View.css': '.probe { width: 222px; }' });
  await expect(shown).toHaveCSS('width', '222px');
  writeFiles(join(plugins, 'v'), { 'renderer/View.tsx': 'export const View = () => <p>;' });
  await expect
    .poll(() => inMain(({ problems }) => problems.read()))
    .toContainEqual(expect.objectContaining({ code: 'compile-error' }));
  await page.reload();
  await expect(shown).toHaveText('first');
  writeFiles(join(plugins, 'v'), { 'renderer/View.tsx': view('second') });
  await expect(shown).toHaveText('second');
  expect(await probe()).toEqual({ heard: ['second document', 'second'], timers: true, styles: 1 });

  rmSync(join(plugins, 'v'), { recursive: true });
  await expect(shown).toHaveCount(0);
  await expect.poll(probe).toEqual({ heard: [], timers: false, styles: 0 });
});

test('stray errors in either process, and process.exit, are logged against their bundles', async ({ launch }) => {
  const { run, errors, page } = await launchDriven(
    launch,
    {
      inwindow: action(
        'inwindow.go',
        `queueMicrotask(() => {\nthrow new Error('stray'); });\nvoid Promise.reject(new Error('lost'));`,
        'renderer',
      ),
      inmain: activator(
        `start() { process.nextTick(() => {\nthrow new Error('stray'); }); setTimeout(() =>\nprocess.exit(1)); }`,
      ),
    },
    { plugins: shippedPlugins() },
  );
  await run('inwindow.go');
  const places = async () =>
    (await errors()).map(({ bundle, stack }) => `${bundle} ${/\w+\.ts:\d+/.exec(stack!)}`).toSorted();
  await expect
    .poll(places)
    .toEqual([
      'inmain Activator.ts:2',
      'inmain Activator.ts:3',
      'inwindow Action_inwindow_go.ts:2',
      'inwindow Action_inwindow_go.ts:3',
    ]);
  await expect(page.getByRole('log')).toContainText('Current time in Core');
});

test('frames in the window still name their sources after a change that needs no restart', async ({ launch }) => {
  const { pluginXml, files } = action('a.later', '', 'renderer');
  const { run, errors, inMain, app, page, plugins } = await launchDriven(launch, {
    a: merge(action('a.go', `\nsetTimeout(() => { throw new Error('stray'); });`, 'renderer'), { pluginXml }),
  });
  await run('a.go');
  const problems = () => inMain((api) => api.problems.read());
  expect(await problems()).toHaveLength(1);
  writeFiles(join(plugins, 'a'), files!);
  await expect.poll(problems).toEqual([]);
  // The work on the change holds the earlier files for a moment.
  await page.waitForTimeout(2000);
  await app.evaluate(async () => {
    const session = new (process.getBuiltinModule('node:inspector/promises').Session)();
    session.connect();
    await session.post('HeapProfiler.collectGarbage');
    session.disconnect();
  });
  await run('a.go');
  const places = async () => (await errors()).map(({ stack }) => /\w+\.ts:\d+/.exec(stack!)?.[0]);
  await expect.poll(places).toEqual(['Action_a_go.ts:2', 'Action_a_go.ts:2']);
});

test('when the renderer is killed, the page comes back and the time lines go on', async ({ launch }) => {
  const { app, page, inMain, linesOf } = await launchDriven(launch, {}, { plugins: shippedPlugins() });
  await expect(page.getByRole('log')).toContainText('Current time in Core');
  await app.evaluate(({ BrowserWindow }) =>
    process.kill(BrowserWindow.getAllWindows()[0].webContents.getOSProcessId(), 'SIGKILL'),
  );
  await inMain(({ preferences }) => preferences.set('example.time.core.interval', 0.5));
  await expect.poll(async () => (await linesOf('example.time.ui')).length).toBeGreaterThan(3);
  const text = () =>
    app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.executeJavaScript(`document.querySelector('[role=log]')?.innerText`),
    );
  await expect.poll(text).toMatch(/process has ended \(killed\).*Current time in Core/s);
});

test('an endless loop in the window can be ended from a dialog, and does not keep the application from quitting', async ({
  launch,
}) => {
  const spin = action('bad.spin', `setTimeout(() => { for (;;); }, 50);`, 'renderer');
  const { app, run, inMain, ended, output } = await launchDriven(launch, { bad: spin });
  await run('bad.spin');
  // Chromium notices a hang only through input that the system's own dialog would then cover.
  await app.evaluate(({ BrowserWindow, dialog }) => {
    dialog.showMessageBox = async () => ({ response: 1, checkboxChecked: false });
    BrowserWindow.getAllWindows()[0].emit('unresponsive');
  });
  await expect.poll(() => inMain(async ({ log }) => (await log.read()).at(-1)?.message)).toContain('is started again');
  await run('bad.spin');
  await new Promise((resolve) => setTimeout(resolve, 300));
  app.process().kill('SIGTERM');
  expect(await ended).toMatchObject({ code: 0, signal: null });
  expect(output().match(/is not responding/g), 'the user is not asked again while it quits').toHaveLength(1);
});

test('after a hang the window says which bundle was disabled, and its button enables it', async ({ launch }) => {
  const bad = merge(
    activator(`start() { console.log('bad runs'); }`),
    action('bad.spin', `process.stdout.write('spinning'); for (;;);`),
  );
  const first = await launchDriven(launch, { bad });
  first.run('bad.spin').catch(() => {});
  await expect.poll(first.output).toContain('spinning');
  first.app.process().kill('SIGKILL');
  await first.ended;

  const { page } = await launch({ plugins: first.plugins, data: first.data });
  await expect(page.getByRole('log')).toContainText(
    'bad: Its code was running when the application last hung or crashed',
  );
  await expect(page.getByRole('log')).not.toContainText('bad runs');
  await page.getByRole('button', { name: 'Enable', exact: true }).click();
  await expect(page.getByRole('log')).toContainText('bad runs');
});
