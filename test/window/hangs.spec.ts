import { action, view } from '../support/specs';
import { expect, test } from '../support/window';
import { launchDriven } from './driver';

test('what blocks the main process is offered one of its own, and what hangs the window is named and kept out', async ({
  launch,
}) => {
  const ticking = `import { useEffect } from 'react';
    const Later = () => { useEffect(() => void setTimeout(() => { for (;;); }, 100), []); return <p>Ticking</p>; };`;
  const later = view('later.view', '<Later />', ticking);
  const { app, page, run, inMain, errors } = await launchDriven(launch, {
    slow: action('slow.work', 'for (const end = Date.now() + variables.ms; Date.now() < end; ); return process.type;'),
    good: view('good.view', '<p>Innocent</p>'),
    click: view('click.view', '<button id="trap" onClick={() => { for (;;); }}>Trap</button>'),
    later: { ...later, pluginXml: later.pluginXml!.replace('open="true"', '') },
    viewless: action('viewless.spin', 'setTimeout(() => { for (;;); }, 50);', 'renderer'),
  });
  expect(await run('slow.work', { ms: 1200 })).toBe('browser');
  const offer = page.locator('[role=alert], [role=status]').filter({ hasText: 'slow blocked the main process for 1.' });
  await offer.getByRole('button', { name: 'Give It Its Own Process' }).first().click();
  await expect.poll(() => run('slow.work', { ms: 0 }).catch(String)).toBe('utility');

  // Playwright's page does not survive its process.
  const inPage = (code: string) =>
    app.evaluate(({ BrowserWindow }, script) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      return Promise.race([webContents.executeJavaScript(script), new Promise((end) => setTimeout(end, 700, 'hung'))]);
    }, code);
  const text = () => inPage('document.body.innerText');
  const tabs = () => inPage(`[...document.querySelectorAll('[role=tab]')].map((tab) => tab.innerText).join()`);
  const restartOnceHung = async () => {
    await expect.poll(text).toBe('hung');
    await app.evaluate(({ BrowserWindow, dialog }) => {
      dialog.showMessageBox = async () => ({ response: 1, checkboxChecked: false });
      BrowserWindow.getAllWindows()[0].emit('unresponsive');
    });
  };

  await expect.poll(text).toContain('Trap');
  await inPage(`void setTimeout(() => trap.click())`);
  await restartOnceHung();
  await expect.poll(text).toContain('click hung the window. Its view "click.view" stays closed.');
  await expect.poll(text).toContain('Innocent');
  expect(await tabs()).toMatch(/^(?!.*click\.view).*good\.view/s);

  // So soon after a restart, nobody is asked.
  await inMain(({ workbench }) => workbench.showView('later.view'));
  await expect.poll(text, { timeout: 45_000 }).toContain('later hung the window. Its view "later.view" stays closed.');
  expect((await errors()).find(({ bundle }) => bundle === 'later')?.message).toMatch(/renderer.View\.tsx:2:/);
  expect(await tabs()).toMatch(/^(?!.*later\.view).*good\.view/s);
  await inMain(({ workbench }) => workbench.showView('later.view'));
  await expect.poll(text).toContain('It is held back');

  await run('viewless.spin');
  await restartOnceHung();
  await expect.poll(text).toContain('viewless hung the window, so it has been disabled.');
  await expect(run('viewless.spin')).rejects.toThrow('No action handler');
});
