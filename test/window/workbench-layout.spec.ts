import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { expect, test } from '../support/window';
import { expectAccessible } from './accessibility';
import { expectFocusIn, expectStacks, panel, runCommand, statusBar, tab } from './workbench';

const DEFAULT = ['Console*, Plug-ins', 'Problems*, Error Log, Progress'];

function withNotes() {
  const plugins = tempFolder();
  writeBundle(plugins, 'notes', {
    pluginXml: `<extension point="penumbra.workbench.views">
      <view id="notes.view" name="Notes" class="notes.Notes" open="true" relative="penumbra.console.view"
          relationship="right" ratio="0.25"/>
    </extension>`,
    files: {
      'renderer/Notes.tsx': `export default () => (
        <div className="pn-fill">
          <input aria-label="Note" data-autofocus />
          <div className="pn-scroll" data-testid="long" tabIndex={0}><div style={{ height: 5000 }} /></div>
        </div>
      );`,
    },
  });
  return plugins;
}

test('the first launch shows the Console large, and says where the plug-ins folder is', async ({ launch }) => {
  const { app, page, plugins } = await launch();
  await expect(panel(page, 'Clock')).toContainText(/\d\d:\d\d:\d\d/);
  await expect(page.getByRole('log')).toContainText('Current time');
  await expectFocusIn(page, 'Console');
  const { width, height } = (await panel(page, 'Console').boundingBox())!;
  expect(width * height).toBeGreaterThan(await page.evaluate(() => innerWidth * innerHeight * 0.4));
  const introduction = page.getByRole('complementary', { name: 'Introduction' });
  await expect(introduction).toContainText(plugins);
  await expectAccessible(page);

  await app.evaluate(({ shell }) => {
    shell.openPath = async (path) => (console.log(`opened ${path}`), '');
  });
  const opened = app.waitForEvent('console', (message) => message.text() === `opened ${plugins}`);
  await page.keyboard.press('Shift+F6');
  await expect(introduction.getByRole('button', { name: 'New Plug-in…' })).toBeFocused();
  await page.keyboard.press('Tab');
  await expect(introduction.getByRole('button', { name: 'Open Folder' })).toBeFocused();
  await page.keyboard.press('Enter');
  await opened;

  await introduction.getByRole('button', { name: 'Dismiss' }).click();
  await page.reload();
  await expect(statusBar(page).getByRole('button', { name: `Plug-ins folder: ${plugins}` })).toBeVisible();
  await expect(introduction).toBeHidden();
});

test('views split, stack, resize, maximise, close and reopen by keyboard, and keep their state', async ({ launch }) => {
  const { page } = await launch({ plugins: withNotes() });
  const { keyboard } = page;
  const [top, bottom] = DEFAULT as [string, string];
  const widthOfNotes = async () => (await panel(page, 'Notes').boundingBox())!.width;
  await expectStacks(page, [top, 'Notes*', bottom]);
  await expect(page.getByLabel('Note', { exact: true })).toBeVisible();
  expect((await widthOfNotes()) / (await page.evaluate(() => innerWidth))).toBeCloseTo(0.25, 1);

  await keyboard.press('F6');
  await keyboard.type('kept');
  await page.getByTestId('long').evaluate(async (list) => {
    list.scrollTop = 700;
    await new Promise((resolve) => list.addEventListener('scroll', resolve));
  });

  await keyboard.press('Alt+Shift+ArrowLeft');
  await expectStacks(page, ['Console, Plug-ins, Notes*', bottom]);
  await keyboard.press('Control+PageDown');
  await expectFocusIn(page, 'Console');
  await keyboard.press('Control+PageUp');
  await expect(page.getByTestId('long')).toHaveJSProperty('scrollTop', 700);
  await keyboard.press('Alt+Shift+ArrowLeft');
  await expectStacks(page, ['Notes*', top, bottom]);
  await expect(page.getByLabel('Note', { exact: true })).toHaveValue('kept');
  await expect(page.getByLabel('Note', { exact: true })).toBeFocused();
  await expect(page.getByTestId('long')).toHaveJSProperty('scrollTop', 700);

  const half = await widthOfNotes();
  await keyboard.press('Alt+Shift+Comma');
  await expect.poll(widthOfNotes).toBe(half - 40);

  await keyboard.press('Control+M');
  await expectStacks(page, ['Notes*']);
  await expectAccessible(page);
  await keyboard.press('Tab');
  await keyboard.press('Tab');
  await expect(statusBar(page).getByRole('button').first()).toBeFocused();
  await keyboard.press('Control+M');
  await expectStacks(page, ['Notes*', top, bottom]);

  await keyboard.press('Control+W');
  await expectStacks(page, DEFAULT);
  await keyboard.press('Control+Shift+T');
  await expectStacks(page, ['Notes*', top, bottom]);
  await expectFocusIn(page, 'Notes');
  expect(await widthOfNotes()).toBeCloseTo(half - 40, -1);

  for (let open = 6; open > 0; open--) await keyboard.press('Control+W');
  await expect(page.getByText('No view is open.')).toBeVisible();
  await expectAccessible(page);
  await keyboard.press('Control+P');
  await keyboard.type('notes\n');
  await expectStacks(page, ['Notes*']);
  await runCommand(page, 'Reset Layout');
  await expectStacks(page, [top, 'Notes*', bottom]);
});

test('views dock, maximise and close by pointer', async ({ launch }) => {
  const { page } = await launch({ plugins: tempFolder() });
  await expectStacks(page, DEFAULT);
  const { width, height } = (await panel(page, 'Console').boundingBox())!;
  await tab(page, 'Progress').dragTo(panel(page, 'Console'), {
    targetPosition: { x: width - 60, y: height / 2 },
    steps: 5,
  });
  await expect.poll(async () => (await panel(page, 'Progress').boundingBox())?.x).toBeCloseTo(width / 2, -1);
  await tab(page, 'Error Log').dragTo(panel(page, 'Progress'), { steps: 5 });
  await expectStacks(page, ['Console*, Plug-ins', 'Progress, Error Log*', 'Problems*']);

  await tab(page, 'Error Log').dblclick({ position: { x: 20, y: 10 } });
  await expectStacks(page, ['Progress, Error Log*']);
  await tab(page, 'Progress').click({ button: 'middle' });
  await page.getByRole('button', { name: 'Restore Error Log' }).click();
  await expectStacks(page, ['Console*, Plug-ins', 'Error Log*', 'Problems*']);
  await tab(page, 'Error Log').getByTitle('Close').click();
  await tab(page, 'Plug-ins').click({ button: 'right' });
  await expectAccessible(page);
  await page.getByRole('menuitem', { name: 'Split Down' }).click();
  await expectStacks(page, ['Console*', 'Plug-ins*', 'Problems*']);
});

test("each perspective's layout and the window's bounds survive a killed page and a restart", async ({ launch }) => {
  const bounds = { x: 30, y: 40, width: 900, height: 640 };
  const run = ['Console*', 'Plug-ins*', 'Problems*, Error Log, Progress'];
  const develop = ['Plug-in Explorer*', 'Problems*, Console, Error Log, Progress, Extension Points, Dependencies'];
  const first = await launch({ plugins: tempFolder() });
  await runCommand(first.page, 'View: Plug-ins');
  await first.page.keyboard.press('Alt+Shift+ArrowRight');
  await expectStacks(first.page, run);
  await runCommand(first.page, 'Perspective: Plug-in Development');
  await tab(first.page, 'Plug-ins').click();
  await first.page.keyboard.press('Control+W');
  await expectStacks(first.page, develop);
  await expect.poll(() => readdirSync(first.data)).toContain('layout.json');

  // Playwright cannot follow a page through a crash, so the main process looks at the new one.
  await first.app.evaluate(({ BrowserWindow }, wanted) => {
    const [window] = BrowserWindow.getAllWindows();
    window!.setBounds(wanted);
    process.kill(window!.webContents.getOSProcessId(), 'SIGKILL');
    return new Promise<void>((resolve) => window!.webContents.once('did-finish-load', () => resolve()));
  }, bounds);
  const frontTabs = () =>
    first.app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0]!.webContents.executeJavaScript(
        `Array.from(document.querySelectorAll('[role=tab][aria-selected=true]'), (tab) => tab.ariaLabel)`,
      ),
    );
  await expect.poll(frontTabs).toEqual(['Plug-in Explorer', 'Editors', 'Problems']);
  await first.app.close();
  for (const file of ['layout.json', 'window.json']) {
    expect(JSON.parse(readFileSync(join(first.data, file), 'utf8'))).toMatchObject({ version: 1 });
  }

  const { app, page } = await launch(first);
  await expectStacks(page, develop);
  expect(await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]!.getBounds())).toEqual(bounds);
  await statusBar(page).getByRole('button', { name: 'Perspective: Plug-in Development' }).click();
  await page.getByRole('option', { name: 'Overview' }).click();
  await expectStacks(page, run);
});

test('a damaged layout is set aside and reported, and a window off every screen comes back', async ({ launch }) => {
  const data = writeFiles(tempFolder(), {
    'layout.json': JSON.stringify({ version: 1, value: { layouts: { a: { root: 7 } }, introduced: true } }),
    'window.json': JSON.stringify({
      version: 1,
      value: { bounds: { x: -9000, y: 70_000, width: 50_000, height: 1 }, maximised: false },
    }),
  });
  const { app, page, output } = await launch({ plugins: tempFolder(), data });
  await expect(tab(page, 'Console')).toBeVisible();
  await expect.poll(output).toContain('layout.json is damaged');
  const kept = readdirSync(data).find((name) => name.startsWith('layout.json.damaged'))!;
  expect(readFileSync(join(data, kept), 'utf8')).toContain('"root":7');
  const { bounds, area } = await app.evaluate(({ BrowserWindow, screen }) => ({
    bounds: BrowserWindow.getAllWindows()[0]!.getBounds(),
    area: screen.getPrimaryDisplay().workArea,
  }));
  expect(bounds).toMatchObject({ x: area.x, y: area.y + area.height - 320, height: 320 });
  expect(bounds.width).toBeLessThanOrEqual(area.width);
});

test('the check of accessibility sees the text in the workbench, and finds too little contrast', async ({ launch }) => {
  const { page } = await launch();
  await tab(page, 'Console')
    .getByText('Console')
    .evaluate(({ style }) => (style.color = 'var(--pn-border)'));
  await expect(expectAccessible(page)).rejects.toThrow('color-contrast');
});

test('a launch never says that no view is open', async ({ launch }) => {
  const { page } = await launch();
  await page.addInitScript(() => {
    new MutationObserver((records) => {
      const added = records.flatMap(({ addedNodes }) => [...addedNodes]);
      if (added.some((node) => node.textContent?.includes('No view is open')))
        Object.assign(window, { wasEmpty: true });
    }).observe(document, { subtree: true, childList: true });
  });
  await page.reload();
  await expect(page.getByRole('log')).toBeVisible();
  expect(await page.evaluate(() => 'wasEmpty' in window)).toBe(false);
});
