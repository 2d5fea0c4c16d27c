import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder } from '../support/bundles';
import { action, activator, merge, point, view } from '../support/specs';
import { expect, test } from '../support/window';
import { launchDriven } from './driver';

test('a view that hangs the window is named and stays closed, however it came to loop', async ({ launch }) => {
  const later = `import { useEffect } from 'react';
    const Later = () => { useEffect(() => void setTimeout(() => { for (;;); }, 1000), []); return <p>Ticking</p>; };`;
  const closed = (id: string, content: string, prelude = '') => {
    const spec = view(id, content, prelude);
    return { ...spec, pluginXml: spec.pluginXml!.replace('open="true"', '') };
  };
  const { app, inMain, errors } = await launchDriven(launch, {
    good: view('good.view', '<p>Innocent</p>'),
    click: view('click.view', '<button id="trap" onClick={() => { for (;;); }}>Trap</button>'),
    later: closed('later.view', '<Later />', later),
  });
  // Playwright's page does not survive its process.
  const inPage = (code: string) =>
    app.evaluate(({ BrowserWindow }, script) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      return Promise.race([webContents.executeJavaScript(script), new Promise((end) => setTimeout(end, 500, ''))]);
    }, code);
  const text = () => inPage('document.body.innerText');
  const tabs = () => inPage(`[...document.querySelectorAll('[role=tab]')].map((tab) => tab.innerText).join()`);
  const restartOnceHung = async () => {
    await expect.poll(text).toBe('');
    await app.evaluate(({ BrowserWindow, dialog }) => {
      dialog.showMessageBox = async () => ({ response: 1, checkboxChecked: false });
      BrowserWindow.getAllWindows()[0].emit('unresponsive');
    });
  };

  await expect.poll(text).toContain('Trap');
  await inMain(({ workbench }) => workbench.showView('later.view'));
  await expect.poll(text).toContain('Ticking');
  await restartOnceHung();
  // Nothing tells who set a timer, so the window hangs once more, now under a debugger.
  await expect
    .poll(text, { timeout: 45_000 })
    .toContain('later hung the window, so these stay closed: view "later.view"');
  expect((await errors()).find(({ bundle }) => bundle === 'later')?.message).toMatch(/renderer.View\.tsx:3:/);
  await expect.poll(text).toMatch(/Innocent/);
  expect(await tabs()).not.toContain('later.view');
  await inMain(({ workbench }) => workbench.showView('later.view'));
  await expect.poll(text).toContain('It is held back');

  await inPage('location.reload()');
  await expect.poll(text).toContain('Ticking');
  await restartOnceHung();
  await expect.poll(async () => (await errors()).filter(({ bundle }) => bundle === 'later')).toHaveLength(2);
  await expect.poll(text).toMatch(/Innocent/);
});

test('a view that hangs in a click is named at the first restart, and a bundle that blocks is offered a process', async ({
  launch,
}) => {
  const { app, page, run, inMain, errors, data } = await launchDriven(launch, {
    click: view('click.view', '<button onClick={() => { for (;;); }}>Trap</button>'),
    slow: action(
      'slow.work',
      'for (const until = Date.now() + variables.ms; Date.now() < until; ); return process.type;',
    ),
  });
  expect(await run('slow.work', { ms: 1200 })).toBe('browser');
  await page.getByRole('button', { name: 'Give It Its Own Process' }).click();
  await expect.poll(() => run('slow.work', { ms: 0 }).catch(String)).toBe('utility');

  await page
    .getByRole('button', { name: 'Trap' })
    .evaluate((button: HTMLElement) => void setTimeout(() => button.click()));
  await expect
    .poll(() => Promise.race([page.title(), new Promise((end) => setTimeout(end, 500, 'hung'))]))
    .toBe('hung');
  await app.evaluate(({ BrowserWindow, dialog }) => {
    dialog.showMessageBox = async () => ({ response: 1, checkboxChecked: false });
    BrowserWindow.getAllWindows()[0].emit('unresponsive');
  });
  await expect
    .poll(errors)
    .toContainEqual(
      expect.objectContaining({
        bundle: 'click',
        message: 'click hung the window, so these stay closed: view "click.view".',
      }),
    );
});
