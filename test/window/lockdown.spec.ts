import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY, writeFiles } from '../support/bundles';
import { action, merge } from '../support/specs';
import { expect, test } from '../support/window';
import { launchDriven } from './driver';

const probe = merge(
  { files: { 'icons/open.txt': 'open', 'main/secret.txt': 'secret' } },
  action('probe.url', `return bundle.getUrl('icons/open.txt');`, 'renderer'),
  action('probe.read', `return bundle.readText(variables.path);`, 'renderer'),
  action('probe.onMainSide', ''),
  action('probe.ownScript', String.raw`return /bundle-\w+\.js/.exec(new Error().stack)[0];`, 'renderer'),
  action('probe.shape', `return platform.setEnabled({ not: 'a path' }, 'yes');`, 'renderer'),
  action(
    'probe.line',
    `const finding = { severity: 'info', code: 'c', message: 'm', file: variables.file, line: 1 };
     problems.set('g', [finding]);
     return (await problems.readSourceLine(finding)) ?? 'refused';`,
    'renderer',
  ),
);

test('the page has no Node, runs no inline code, and neither navigates nor opens windows', async ({ launch }) => {
  const { app, page, output } = await launch();
  await expect(page.getByRole('log')).toBeVisible();
  const preferences = await app.evaluate(({ BrowserWindow }) =>
    (BrowserWindow.getAllWindows()[0].webContents as any).getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  expect(
    await page.evaluate(() => ['require', 'process', 'Buffer', 'ipcRenderer'].filter((name) => name in window)),
  ).toEqual([]);

  const violations = await page.evaluate(async () => {
    const seen: string[] = [];
    document.addEventListener('securitypolicyviolation', (event) =>
      seen.push(`${event.effectiveDirective} ${event.blockedURI}`),
    );
    document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }));
    setTimeout('window.ran = true');

    await new Promise((resolve) => setTimeout(resolve, 200));
    return [(window as any).ran, ...seen.toSorted()];
  });
  expect(violations).toEqual([undefined, 'script-src eval', 'script-src-elem inline']);

  const url = page.url();
  await page.evaluate(() => {
    window.open('penumbra://app/popup');
    location.href = 'penumbra://app/elsewhere';
  });
  await expect.poll(output).toContain('The window may not go to penumbra://app/elsewhere');
  expect(output()).toContain('The window may not open penumbra://app/popup');
  expect(
    await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows().map((one) => one.webContents.getURL())),
  ).toEqual([url]);
});

test('the window gets a bundle’s resources, and nothing from main/ or from outside', async ({ launch }) => {
  const { app, page, plugins, data, run } = await launchDriven(launch, { probe });
  writeFiles(plugins, { 'README.txt': 'secret' });
  symlinkSync(join(plugins, 'README.txt'), join(plugins, 'probe/icons/link.txt'));
  const get = (url: string) =>
    page.evaluate(async (at) => ((await fetch(at)).ok ? (await fetch(at)).text() : 'refused'), url);
  const open: string = await run('probe.url');
  expect(await get(open)).toBe('open');

  const root = open.replace('icons/open.txt', '');
  const paths = [
    'main/secret.txt',
    'MAIN/secret.txt',
    './/main/secret.txt',
    'icons/../main/secret.txt',
    'icons\\..\\main\\secret.txt',
    '../README.txt',
    'icons/link.txt',
    join(plugins, 'README.txt'),
  ];
  for (const path of paths) {
    expect(await get(root + encodeURIComponent(path)), path).toBe('refused');
    await expect(run('probe.read', { path }), path).rejects.toThrow(/in main\/|outside the bundle|has no file/);
  }
  expect(await get(`penumbra://app/${encodeURIComponent('../../package.json')}`)).toBe('refused');
  const status = (name: string) =>
    app.evaluate(async ({ net }, url) => (await net.fetch(url)).status, `penumbra-code://app/${name}`);
  // A main-side frame names its source, so the name of its script comes from the compiler's cache.
  await run('probe.onMainSide');
  const cache = join(data, 'cache', 'code');
  const entries = readdirSync(cache).map((name) => readFileSync(join(cache, name), 'utf8'));
  const [mainScript] = /bundle-\w+\.js/.exec(entries.find((text) => text.includes('class Action_probe_onMainSide'))!)!;
  expect([await status(mainScript), await status(await run('probe.ownScript'))]).toEqual([404, 200]);
  expect(await run('probe.line', { file: join(plugins, 'README.txt') })).toBe('refused');
});

test('the kernel listens only to our own frame, and only to calls of the right shape', async ({ launch }) => {
  const { app, page, output, run } = await launchDriven(launch, { probe });
  await expect(run('probe.shape')).rejects.toThrow('kernel.setEnabled() does not take these arguments');

  await page.evaluate(() => {
    const send = MessagePort.prototype.postMessage;
    MessagePort.prototype.postMessage = function (this: MessagePort, message: unknown) {
      if (Array.isArray(message)) Object.assign(window, { port: this });
      return send.call(this, message);
    };
  });
  await run('probe.url');
  const answer = await page.evaluate(() => {
    const { port } = window as unknown as { port: MessagePort };
    port.postMessage({ rubbish: true });
    port.postMessage(['call', -1, 'kernel', 'constructor', []]);
    return new Promise((resolve) => port.addEventListener('message', ({ data }) => data[1] === -1 && resolve(data[0])));
  });
  expect(answer).toBe('error');
  await expect.poll(output).toContain('A malformed message from another process was ignored');

  await app.evaluate(
    ({ BrowserWindow }, preload) => {
      void new BrowserWindow({ show: false, webPreferences: { preload } }).loadURL('penumbra://app/index.html');
    },
    join(REPOSITORY, 'out/preload/index.js'),
  );
  await expect.poll(output).toContain('A connection from penumbra://app/index.html was refused');
  expect(await run('probe.url')).toContain('icons/open.txt');
});
