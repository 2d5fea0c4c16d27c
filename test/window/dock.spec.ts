import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { type BundleSpec, tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { merge, view } from '../support/specs';
import { expect, type Launched, type LaunchOptions, test } from '../support/window';
import { expectAccessible } from './accessibility';
import { button, memo } from './editors/editing';
import { expectFocusIn, menuEntry, notifications, panel, runCommand, statusBar, tab } from './workbench';

function withBundle(id: string, spec: BundleSpec): LaunchOptions {
  const plugins = tempFolder();
  writeBundle(plugins, id, spec);
  return { plugins };
}

async function detach({ app, page }: Launched) {
  const opened = app.waitForEvent('window');
  await runCommand(page, 'Move to New Window');
  return opened;
}

const FRUIT = `import { useState } from 'react'; import { createPortal } from 'react-dom';
export function Fruit() {
  const [isOpen, setOpen] = useState(false), [fruit, setFruit] = useState('Nothing');
  const list = <button autoFocus style={{ position: 'fixed', inset: '45%' }} onKeyDown={() => setOpen(false)}
    onClick={() => (setFruit('Chosen'), setOpen(false))}>Pear</button>;
  return <><button onClick={() => setOpen(true)}>{fruit}</button>{isOpen && createPortal(list, document.body)}</>;
}`;

test("a pop-up works in a bundle's dialog, while the rest of the window is out of reach", async ({ launch }) => {
  const ask = `<input aria-label="Name" onKeyDown={({ key }) => key === 'Enter' && workbench.showDialog('Fruit', 'Fruit')} />`;
  const launched = await launch(
    withBundle('form', merge(view('form', ask), { files: { 'renderer/Fruit.tsx': FRUIT } })),
  );
  const choose = async (page: Page) => {
    const [name, dialog] = [page.getByLabel('Name', { exact: true }), page.getByRole('dialog', { name: 'Fruit' })];
    await name.fill('');
    await name.press('Enter');
    await expect(button(page, 'Nothing')).toBeFocused();
    for (const key of ['F6', 'ControlOrMeta+W', 'Tab', 'Tab', 'Shift+Tab']) await page.keyboard.press(key);
    await expect(page.locator(':is(main, footer):focus-within')).toHaveCount(0);
    const { nodes } = await (await page.context().newCDPSession(page)).send('Accessibility.getFullAXTree');
    const spoken = nodes.filter(({ ignored, role }) => !ignored && /dialog|tab|button/.test(role?.value));
    expect(spoken.map((node) => node.name?.value)).toEqual(['Fruit', 'Nothing']);
    await button(page, 'Nothing').click();
    await button(page, 'Pear').press('Escape');
    await button(page, 'Nothing').click();
    await button(page, 'Pear').click();
    await expect(dialog).toContainText('Chosen');
    await page.keyboard.press('Escape');
    await expect(dialog).toBeHidden();
    await page.keyboard.type('on');
    await expect(name).toHaveValue('on');
  };
  await choose(launched.page);
  await choose(await detach(launched));
});

const FRAMES = `<><iframe title="Site" srcDoc="<input>" />
  <iframe title="Blank" ref={(frame) => void frame?.contentDocument.body.append('Written')} /></>`;

test("a frame keeps its page as the dock changes, and passes on the workbench's keys", async ({ launch }) => {
  const other = `<extension point="penumbra.workbench.views">
    <view id="other" name="Other" class="Other" relative="site" key="Mod+K J"/></extension>`;
  const spec = merge(view('site', FRAMES), {
    pluginXml: other,
    files: { 'renderer/Other.tsx': 'export default () => null;' },
  });
  const launched = await launch(withBundle('site', spec));
  const { app, page, withApi } = launched;
  const noteIn = (window: Page) => window.frameLocator('[title=Site]').locator('input');
  // Playwright's own keys pass the main process by.
  const press = async (keyCode: string, ...modifiers: string[]) => {
    // After this round trip, the main process has heard which keys the page claims.
    await page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
    await withApi(({ workbench }) => workbench.runCommand('none').catch(() => {}));
    await app.evaluate(
      ({ BrowserWindow }, event) =>
        BrowserWindow.getAllWindows()
          .toSorted((a, b) => b.id - a.id)[0]
          .webContents.sendInputEvent(event as any),
      { type: 'keyDown', keyCode, modifiers },
    );
  };
  const mod = process.platform === 'darwin' ? 'meta' : 'control';
  await noteIn(page).fill('kept');
  await expect(page.frameLocator('[title=Blank]').locator('body')).toHaveText('Written');
  await tab(page, 'Console').click();
  await noteIn(page).click();
  await expect(page.locator('.dv-active-group').getByRole('tab')).toHaveText('site');
  await press('K', mod);
  await expect(statusBar(page)).toContainText('Press the second key');
  await press('J');
  await expectFocusIn(page, 'Other');
  await expect(page.getByTitle('Blank')).toBeHidden();
  expect((await menuEntry(app, ['View', `Other  [${mod === 'meta' ? '⌘' : 'Ctrl+'}K J]`])).key).toBeFalsy();
  for (const command of ['Move View Down', 'Maximise or Restore View']) await runCommand(page, command);
  await expect(page.getByTitle('Blank')).toBeHidden();
  await runCommand(page, 'Close View');
  await expect(noteIn(page)).toHaveValue('kept');
  await tab(page, 'Console').click();
  await page.keyboard.press('F6');
  await expectFocusIn(page, 'site');
  await expect(panel(page, 'site').getByTitle('Blank')).toBeInViewport({ ratio: 1 });
  await expectAccessible(page);

  const second = await detach(launched);
  await noteIn(second).click();
  await press('P', mod, 'shift');
  await expect(second.getByRole('dialog')).toBeVisible();
});

test('among many documents, the front one can be seen and told apart, and nothing covers it', async ({ launch }) => {
  const names = Array.from({ length: 16 }, (_, index) => `minutes of the quarterly meeting of the board ${index}.memo`);
  const folder = writeFiles(tempFolder(), Object.fromEntries(names.map((name) => [name, ''])));
  const slow = `await new Promise((resolve) => (globalThis.arrive = resolve));\n${memo.files!['renderer/Memo.tsx']}`;
  const spec = merge(memo, { files: { 'renderer/Memo.tsx': slow } });
  const { app, page, withApi } = await launch({
    ...withBundle('memo', spec),
    args: names.map((name) => join(folder, name)),
  });
  const last = tab(page, names[15]);
  await expect(page.getByRole('progressbar', { name: `Loading ${names[15]}…` })).toBeVisible();
  await page.waitForFunction('globalThis.arrive && (arrive(), true)');
  await page.getByRole('textbox', { name: 'Memo' }).click();
  await expect(page.getByRole('progressbar')).toHaveCount(0);
  await expect(last.getByText('board 15.memo')).toBeInViewport({ ratio: 1 });
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(700, 600));
  await page.waitForFunction('innerWidth <= 700');
  await expect(last).toBeInViewport({ ratio: 0.99 });
  await page.keyboard.type('x');
  await expect
    .poll(() => app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getTitle()))
    .toBe(`● ${names[15]} – Penumbra`);

  await withApi(({ workbench }) => workbench.notify('Look here', { severity: 'warning' }));
  await expect(notifications(page)).toContainText('Look here');
  const [dock, strip] = [(await page.getByRole('main').boundingBox())!, (await notifications(page).boundingBox())!];
  expect(strip.y).toBeGreaterThanOrEqual(dock.y + dock.height);

  await page.keyboard.press('ControlOrMeta+,');
  await expect(tab(page, 'Preferences')).toBeInViewport({ ratio: 0.99 });
  await page.keyboard.press('ControlOrMeta+NumpadAdd');
  await expect.poll(() => page.evaluate('devicePixelRatio')).toBeGreaterThan(1);
});
