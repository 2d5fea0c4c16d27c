import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { merge, view } from '../support/specs';
import { expect, type Launched, test } from '../support/window';
import { expectFocusIn, expectStacks, menuEntry, runCommand, tab } from './workbench';

/** Written as if there were only one window. */
const counter = (colour: string) => `import { useEffect, useRef, useState } from 'react';
import { createPortal } from 'react-dom';
import { workbench } from 'penumbra-rcp';
export function View() {
  const [count, setCount] = useState(0), [isOpen, setOpen] = useState(false), [width, setWidth] = useState(0);
  const box = useRef(null);
  useEffect(() => {
    const close = ({ key, target }) => key === 'Escape' && target instanceof HTMLElement && setOpen(false);
    document.addEventListener('keydown', close);
    new ResizeObserver(() => setWidth(box.current?.offsetWidth)).observe(box.current);
  }, []);
  const open = () => {
    document.head.appendChild(document.createElement('style')).sheet.insertRule('.popup { position: fixed; color: ${colour} }');
    setOpen(true);
  };
  return <div ref={box} data-testid="box" data-width={width}>
    <button className="count" onClick={() => setCount(count + 1)}>Count {count}</button>
    <button onClick={open}>Pop</button>
    <button onClick={async () => (await workbench.confirm('Sure?')) && setCount(100)}>Ask</button>
    {isOpen && createPortal(<p className="popup">Popped</p>, document.body)}
  </div>;
}`;

const counterFiles = (colour: string) => ({
  'renderer/View.tsx': `import './look.css';\n${counter(colour)}`,
  'renderer/look.css': `.count { color: ${colour} }`,
});

async function launchCounter(launch: (options: object) => Promise<Launched>) {
  const plugins = tempFolder();
  writeBundle(plugins, 'counter', { ...view('counter', ''), files: counterFiles('rgb(1, 2, 3)') });
  const launched = await launch({ plugins });
  await button(launched.page, 'Count 0').click();
  return launched;
}

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

async function detach({ app, page }: Launched) {
  const opened = app.waitForEvent('window');
  await runCommand(page, 'Move to New Window');
  const second = await opened;
  await expect(second.getByRole('tab')).toBeVisible();
  return second;
}

const inSecond = ({ app }: Launched, method: string, ...args: unknown[]) =>
  app.evaluate(
    ({ BrowserWindow }, [name, given]) =>
      BrowserWindow.getAllWindows()
        .find(({ id }) => id > 1)!
        [name](...given),
    [method, args] as const,
  );

test('a view keeps its state, styles and pop-ups in a window of its own, and closing that brings it back', async ({
  launch,
}) => {
  const launched = await launchCounter(launch);
  const { page } = launched;
  const second = await detach(launched);
  await expectStacks(second, ['counter*']);
  await expect(tab(page, 'counter')).toBeHidden();
  await expect(second).toHaveTitle('counter – Penumbra');
  await expectFocusIn(second, 'counter');
  await button(second, 'Count 1').click();
  await expect(button(second, 'Count 2')).toHaveCSS('color', 'rgb(1, 2, 3)');

  await button(second, 'Pop').click();
  await expect(second.getByText('Popped')).toHaveCSS('color', 'rgb(1, 2, 3)');
  await second.keyboard.press('Escape');
  await expect(second.getByText('Popped')).toBeHidden();
  await inSecond(launched, 'setContentSize', 555, 400);
  await expect(second.getByTestId('box')).toHaveAttribute('data-width', '555');
  await tab(second, 'counter').click({ button: 'right' });
  await expect(second.getByRole('menuitem', { name: 'Move to Main Window' })).toBeVisible();
  await second.keyboard.press('Escape');
  await expect(second.getByRole('menuitem')).toHaveCount(0);

  await inSecond(launched, 'close');
  await expectStacks(page, ['Console*, Plug-ins', 'counter*', 'Problems*, Error Log, Progress']);
  await button(page, 'Count 2').click();
  await expect(button(page, 'Count 3')).toBeVisible();
  await expect.poll(() => launched.app.windows().length).toBe(1);
});

test('the palette, the theme, dialogs, the menu and live reload work in the window that the user is in', async ({
  launch,
}) => {
  const launched = await launchCounter(launch);
  const { app, page, plugins } = launched;
  const second = await detach(launched);
  await runCommand(second, 'Theme: Dark');
  await expect(second.locator('html')).toHaveAttribute('data-theme', 'dark');

  await button(second, 'Ask').click();
  await expect(second.getByRole('dialog', { name: 'Sure?' })).toBeVisible();
  await page.keyboard.press('ControlOrMeta+W');
  await button(second, 'OK').click();
  await expect(button(second, 'Count 100')).toBeVisible();
  await expect(tab(page, 'Console')).toBeVisible();

  writeFiles(join(plugins, 'counter'), counterFiles('rgb(4, 5, 6)'));
  await expect(button(second, 'Count 0')).toHaveCSS('color', 'rgb(4, 5, 6)');

  const reopened = app.waitForEvent('window');
  await inSecond(launched, 'reload');
  await button(await reopened, 'Count 0').click();
  await expect.poll(async () => (await menuEntry(app, ['Window', 'Move to Main Window'])).enabled).toBe(true);
  await menuEntry(app, ['Window', 'Move to Main Window'], true);
  await expect(button(page, 'Count 1')).toBeVisible();
  await expect.poll(() => app.windows().length).toBe(1);
});

test('text that was typed in a second window is there again, with its window, after the application is killed', async ({
  launch,
}) => {
  const file = join(writeFiles(tempFolder(), { 'note.txt': 'one\n' }), 'note.txt');
  const first = await launch({ plugins: tempFolder() });
  await first.withApi(({ workbench }, path) => workbench.openEditor(path), file);
  const text = (page: Page) => page.getByRole('textbox', { name: 'Text of note.txt' });
  await expect(text(first.page)).toBeFocused();
  const second = await detach(first);
  await expect(text(second)).toBeFocused();
  await second.keyboard.press('ControlOrMeta+End');
  await second.keyboard.type('two words');
  await expect(text(second)).toHaveText('onetwo words');
  const bounds = { x: 120, y: 90, width: 640, height: 480 };
  await inSecond(first, 'setBounds', bounds);
  const stored = () => readFileSync(join(first.data, 'layout.json'), 'utf8').replace(/\s/g, '');
  await expect(() => expect(stored()).toContain(JSON.stringify(bounds))).toPass();
  await first.withApi(({ workbench }, path) => workbench.editDocument(path, []), file);
  first.app.process().kill('SIGKILL');
  await first.ended;

  const again = await launch(first);
  await expect.poll(() => again.app.windows().length).toBe(2);
  const restored = again.app.windows()[1]!;
  await expectStacks(restored, ['note.txt, unsaved*']);
  await expect(text(restored)).toHaveText('onetwo words');
  expect(await inSecond(again, 'getBounds')).toEqual(bounds);
  await text(restored).click();
  await restored.keyboard.press('ControlOrMeta+S');
  await expect.poll(() => readFileSync(file, 'utf8')).toBe('one\ntwo words');
});

test('the main window neither calls a moved editor closed nor shows its encoding', async ({ launch }) => {
  const file = join(writeFiles(tempFolder(), { 'note.txt': 'one\n' }), 'note.txt');
  const { app, page, withApi } = await launch({ plugins: tempFolder(), args: ['--locale=de'] });
  await withApi(({ workbench }, path) => workbench.editDocument(path, 'two'), file);
  await tab(page, 'note.txt, nicht gespeichert').click();
  await expect(page.getByText('UTF-8')).toBeVisible();
  const opened = app.waitForEvent('window');
  await withApi(({ workbench }) => workbench.runCommand('penumbra.workbench.detach'));
  const second = await opened;
  await expect(second.getByText('UTF-8')).toBeVisible();
  await expect(page.getByText('UTF-8')).toBeHidden();
  await expect(page.locator('body')).not.toContainText(/note\.txt.* geschlossen/);
});

test('the policy holds in a second window, and a bundle can open no window by itself', async ({ launch }) => {
  const asked: string[] = [];
  const server = createServer(({ url }, response) => [asked.push(url!), response.end()]);
  await new Promise<void>((resolve) => server.unref().listen(0, '127.0.0.1', resolve));
  const host = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const prelude = `import { useState } from 'react';
    function Tries() {
      const [said, say] = useState('');
      const tryAll = ({ view }) => {
        try { view.eval('1'); } catch (error) { say([error.name, String(open('about:blank', 'mine'))].join()); }
      };
      return <><button onClick={tryAll}>Try</button><p>{said}</p>{said && <img alt="" src="${host}/picture" />}</>;
    }`;
  const plugins = tempFolder();
  writeBundle(plugins, 'tries', merge(view('tries', '<Tries />', prelude)));
  const launched = await launch({ plugins });
  await tab(launched.page, 'tries').click();
  const second = await detach(launched);
  await button(second, 'Try').click();
  await expect(second.getByText('EvalError,null')).toBeVisible();
  const log = () =>
    launched.withApi(async ({ log }) => (await log.read()).map((e) => `${e.bundle}: ${e.message}`).join());
  await expect.poll(log).toContain(`tries: The window may not reach ${host}`);
  expect(asked).toEqual([]);
});
