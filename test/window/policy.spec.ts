import { rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { tempFolder, writeBundle, writeFiles } from '../support/bundles';
import { action, merge, view } from '../support/specs';
import { expect, test } from '../support/window';
import { launchDriven } from './driver';

const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>';

/** A host on this machine. Its pages show a picture from `other`. */
async function startHost(other = '') {
  const asked: string[] = [];
  const server = createServer(({ url }, response) => {
    asked.push(url!);
    response.writeHead(url === '/away' ? 302 : 200, {
      'Access-Control-Allow-Origin': '*',
      'Content-Type': 'text/html',
      Location: other,
    });
    response.end(`Served<img src="${other}/framed">`);
  });
  server.on('upgrade', ({ url }, socket) => [asked.push(url!), socket.destroy()]);
  await new Promise<void>((resolve) => server.unref().listen(0, '127.0.0.1', resolve));
  return { asked, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

const declaring = (elements: string) => ({
  pluginXml: `<extension point="penumbra.workbench.policy">${elements}</extension>`,
});
const inWindow = (id: string, body: string) => action(id, body, 'renderer');
const warnings = (inMain) =>
  inMain(async ({ log }) => (await log.read()).map(({ bundle, message }) => `${bundle}: ${message}`).join('\n'));

test('a view reaches and frames only declared hosts, and each refusal names the bundle and the remedy', async ({
  launch,
}) => {
  const hosts = await Promise.all(Array.from({ length: 5 }, () => startHost()));
  const [beyond, pictures, styles, sockets, workers] = hosts;
  const [api, site] = [await startHost(beyond.url), await startHost(beyond.url)];
  const asker = merge(
    inWindow('get', `return fetch(variables.url).then((answer) => answer.text(), () => 'refused');`),
    inWindow('socket', `new WebSocket(variables.url.replace('http', 'ws'));`),
    inWindow('worker', `new Worker(URL.createObjectURL(new Blob(['fetch("' + variables.url + '")'])));`),
  );
  const shower = merge(
    view(
      'shower',
      `<><img src="${pictures.url}/a"/><p className="s">S</p><iframe src="${site.url}"/><b dangerouslySetInnerHTML={{ __html: '<img src="file:///a.png" onerror="window.ran = 1">' }}/></>`,
      `import './s.css';`,
    ),
    { files: { 'renderer/s.css': `.s { background: url(${styles.url}/b) }` } },
  );
  const { page, plugins, run, inMain } = await launchDriven(launch, { asker, shower });
  await page.evaluate(() => Object.assign(window, { samePage: true }));

  expect(await run('get', { url: `${api.url}/?token=secret` })).toBe('refused');
  await run('socket', { url: sockets.url });
  await run('worker', { url: workers.url });
  const remedy = (kind, url) =>
    `${url}. To allow it, add to plugin.xml: <extension point="penumbra.workbench.policy"><${kind} host="${url}"/></extension>`;
  for (const line of [
    `asker: The window may not reach ${remedy('connect', api.url)}`,
    `asker: The window may not reach ${remedy('connect', sockets.url.replace('http', 'ws'))}`,
    `asker: The window may not reach ${workers.url}`,
    `shower: The window may not reach ${pictures.url}`,
    `shower: The window may not reach ${styles.url}`,
    `shower: The window may not frame ${remedy('frame', site.url)}`,
    'shower: The window may not run an inline script',
    "shower: The window may not load file:///a.png. For a file of the user's, use bundle.getFileUrl()",
  ]) {
    await expect.poll(() => warnings(inMain)).toContain(line);
  }
  expect([...hosts, api, site].flatMap(({ asked }) => asked)).toEqual([]);

  const allowed = `<connect host="${api.url}" reason="Prices"/><connect host="${sockets.url}"/><frame host="${site.url}"/>`;
  writeBundle(plugins, 'shower', merge(shower, declaring(allowed)));
  await expect(page.frameLocator('iframe').getByText('Served')).toBeVisible();
  expect(await run('get', { url: api.url })).toContain('Served');
  await run('socket', { url: sockets.url });
  await expect.poll(() => [sockets.asked, beyond.asked]).toEqual([['/'], ['/framed']]);
  for (const url of [`${api.url}/away`, site.url]) expect(await run('get', { url })).toBe('refused');

  await inMain(({ workbench }) => workbench.showView('penumbra.plugins.view'));
  await page.getByRole('option', { name: /shower/ }).click();
  await expect(page.getByRole('list', { name: 'Its views may' })).toContainText(`connect ${api.url} Prices`);

  rmSync(join(plugins, 'shower'), { recursive: true });
  await expect.poll(() => run('get', { url: api.url })).toBe('refused');
  expect(await page.evaluate(() => ['samePage', 'ran'].filter((name) => name in window))).toEqual(['samePage']);
});

test('eval works only while a bundle declares it, and the new page that it takes costs no work', async ({ launch }) => {
  const sum = inWindow('sum', `try { return new Function('return 1 + 1')(); } catch { return 'refused'; }`);
  const { page, plugins, run, inMain } = await launchDriven(launch, {
    sum,
    notes: view('notes', '<textarea aria-label="Note"/>'),
  });
  const result = () => run('sum').catch(() => 'between pages');
  expect(await result()).toBe('refused');
  await expect.poll(() => warnings(inMain)).toMatch(/^sum: The window may not run text as code.*<eval\/>/m);
  expect(await warnings(inMain)).not.toContain('penumbra: The window');

  writeBundle(plugins, 'sum', merge(sum, declaring('<eval/>')));
  await expect.poll(result).toBe(2);
  await page.getByLabel('Note', { exact: true }).fill('Not saved');
  writeBundle(plugins, 'sum', sum);
  await expect.poll(result).toBe('refused');
  writeBundle(plugins, 'sum', merge(sum, declaring('<eval/>')));
  await expect(page.getByText('sum needs eval').first()).toBeVisible();
  await expect(page.getByLabel('Note', { exact: true })).toHaveValue('Not saved');
  await page.reload();
  await expect.poll(result).toBe(2);
});

test("a view shows the user's files and WebAssembly runs, but a user's file does not run", async ({ launch }) => {
  const folder = writeFiles(tempFolder(), { 'a #1 ü%.svg': PICTURE, 'b.js': 'window.ran = 1' });
  const viewer = merge(
    action('url', 'return bundle.getFileUrl(variables.path);'),
    inWindow('wasm', 'return Boolean(await WebAssembly.compile(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0])));'),
  );
  const { page, plugins, run } = await launchDriven(launch, { viewer });
  expect(await run('wasm')).toBe(true);

  const [picture, script] = await Promise.all(
    ['a #1 ü%.svg', 'b.js'].map((name) => run('url', { path: join(folder, name) })),
  );
  const get = (url: string, range?: string) =>
    page.evaluate(
      ([at, Range]) => fetch(at!, { headers: Range ? { Range } : {} }).then((got) => (got.ok ? got.text() : 'refused')),
      [url, range],
    );
  const loads = (tag: string, src: string) =>
    page.evaluate(
      ([name, url]) =>
        new Promise((settle) =>
          document.body.append(
            Object.assign(document.createElement(name), {
              src: url,
              onload: () => settle(true),
              onerror: () => settle(false),
            }),
          ),
        ),
      [tag, src],
    );
  expect([await loads('img', picture), await loads('script', script)]).toEqual([true, false]);
  expect([await get(picture), await get(picture, 'bytes=1-3')]).toEqual([PICTURE, 'svg']);
  expect(await get(picture.replace(/[^/]*$/, 'b.js'))).toBe('refused');
  expect(await get(script.replace(script.split('/')[4], picture.split('/')[4]))).toBe('refused');
  await expect(run('url', { path: 'a.png' })).rejects.toThrow('not an absolute path');
  await expect(run('url', { path: folder })).rejects.toThrow('is not a file');

  rmSync(join(plugins, 'viewer'), { recursive: true });
  await expect.poll(() => get(picture)).toBe('refused');
});

test('only a web link that the user follows opens outside', async ({ launch }) => {
  const site = await startHost();
  const viewer = merge(
    view(
      'viewer',
      `<><a href="${site.url}/a">Link</a> <a href="${site.url}/b" target="_blank">Blank</a> <a href="other:c">Other</a></>`,
    ),
    inWindow('leave', `location.href = '${site.url}/unasked';`),
  );
  const { app, page, run, inMain } = await launchDriven(launch, { viewer });

  // The test machine may have no browser.
  await app.evaluate(({ shell }) => {
    const opened: string[] = ((globalThis as any).opened = []);
    shell.openExternal = async (url) => void opened.push(url);
  });
  await page.getByRole('link', { name: 'Link' }).waitFor();
  await run('leave');
  await expect.poll(() => warnings(inMain)).toContain(`The window may not go to ${site.url}/unasked`);
  // Playwright's locators would wait for the navigation that was refused.
  const click = async (name: string) => {
    const place = (text) =>
      [...document.links]
        .find((link) => link.text === text)!
        .getBoundingClientRect()
        .toJSON();
    const { x, y } = await page.evaluate(place, name);
    await page.mouse.click(x + 4, y + 4);
  };
  const opened = () => app.evaluate(() => (globalThis as any).opened);
  await click('Link');
  await expect.poll(opened).toEqual([`${site.url}/a`]);
  await click('Blank');
  await expect.poll(opened).toEqual([`${site.url}/a`, `${site.url}/b`]);
  await page.evaluate((url) => void window.open(url), `${site.url}/again`);
  await expect.poll(() => warnings(inMain)).toContain(`The window may not open ${site.url}/again`);
  await click('Other');
  await expect.poll(() => warnings(inMain)).toContain('viewer: The window may not go to other:c');
  expect(await opened()).toHaveLength(2);
  expect(site.asked).toEqual([]);
});
