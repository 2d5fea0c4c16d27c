import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { proxyFromChromium, proxyFromEnvironment } from '../../src/node-host/proxy';
import { tempFolder, writeBundle } from '../support/bundles';
import { runCli } from '../support/cli';
import { action, merge, OWN_PROCESS } from '../support/specs';

const PROXY = 'http://proxy.test:8080/';

test.each([
  ['https://a.test/', { HTTPS_PROXY: 'proxy.test:8080' }, PROXY],
  ['https://a.test/', { http_proxy: PROXY }, undefined],
  ['http://a.test/', { ALL_PROXY: PROXY, http_proxy: '' }, PROXY],
  ['http://b.a.test/', { http_proxy: PROXY, NO_PROXY: 'x.test, .A.test' }, undefined],
  ['http://ba.test/', { http_proxy: PROXY, NO_PROXY: 'a.test' }, PROXY],
  ['http://a.test:81/', { http_proxy: PROXY, no_proxy: 'a.test:80' }, PROXY],
  ['http://10.1.2.3/', { http_proxy: PROXY, no_proxy: '10.0.0.0/8' }, undefined],
  ['http://a.test/', { http_proxy: PROXY, no_proxy: '*' }, undefined],
])('for %s, the environment %o names the proxy %s', (url, environment, proxy) => {
  expect(proxyFromEnvironment(url, environment)).toBe(proxy);
});

test("Chromium's choice of a proxy gets its login from the environment", () => {
  const environment = { http_proxy: 'http://me:pw@proxy.test:8080' };
  const choose = (answer: string) => proxyFromChromium(answer, 'http://a.test/', environment);
  expect(choose('SOCKS5 s.test:1; PROXY proxy.test:8080; DIRECT')).toBe('http://me:pw@proxy.test:8080/');
  expect(choose('PROXY other.test:3128')).toBe('http://other.test:3128/');
  expect(choose('DIRECT')).toBeUndefined();
});

/** A proxy that wants a login. It answers by itself, also inside a tunnel, and passes nothing on. */
async function startProxy() {
  const folder = tempFolder();
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(folder, name));
  const request = 'req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -subj /CN=orders.test';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
  const site = createSecureServer({ key: readFileSync(key), cert: readFileSync(cert) }, ({ url, headers }, answer) =>
    answer.end(`tunnel ${url} ${headers['proxy-authorization']}`),
  );
  const isKnown = ({ headers }) => headers['proxy-authorization'] === `Basic ${btoa('me:p@ss')}`;
  const proxy = createServer((asked, answer) => answer.end(`plain ${asked.url} ${isKnown(asked)}`));
  proxy.on('connect', (asked, socket) => {
    if (!isKnown(asked)) return void socket.end('HTTP/1.1 407 Login\r\n\r\n');
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    site.emit('connection', socket);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  return { cert, host: `127.0.0.1:${(proxy.address() as AddressInfo).port}` };
}

async function fetchHeadless(urls: string[], proxy: string, cert: string, place = {}) {
  const plugins = tempFolder();
  // No name is looked up, even if the proxy were passed by.
  const body = `const dns = require('node:dns'), { lookup } = dns;
    dns.lookup = (name, ...rest) => name.endsWith('.test') ? rest.at(-1)(new Error('direct')) : lookup(name, ...rest);
    return Promise.all(${JSON.stringify(urls)}.map((url) => fetch(url).then((one) => one.text(), ({ cause }) => cause.message)));`;
  writeBundle(plugins, 'a', merge(action('a.run', body), place));
  const env = { http_proxy: proxy, https_proxy: proxy, no_proxy: 'inside.test', NODE_EXTRA_CA_CERTS: cert };
  const args = ['run', '--headless', '--plugins', plugins, '--data', tempFolder(), '--action', 'a.run'];
  return JSON.parse((await runCli(args, { env })).stdout);
}

test.each([
  ['the main process', {}],
  ['a process of its own', OWN_PROCESS],
])('fetch in %s goes through the proxy, apart from this machine and the exceptions', async (_, place) => {
  const { host, cert } = await startProxy();
  const urls = ['http://orders.test/a?b', 'https://orders.test/c', 'https://other.test/', 'http://inside.test/'];
  expect(await fetchHeadless([...urls, `http://${host}/d`], `http://me:p%40ss@${host}`, cert, place)).toEqual([
    'plain http://orders.test/a?b true',
    'tunnel /c undefined',
    expect.stringContaining("does not match certificate's altnames"),
    'direct',
    'plain /d false',
  ]);
});

test('a proxy that wants a login, or is no HTTP proxy, is named as the cause', async () => {
  const { host, cert } = await startProxy();
  const ask = (proxy: string) => fetchHeadless(['https://orders.test/'], proxy, cert);
  expect(await Promise.all([ask(host), ask(`socks5://${host}`)])).toEqual([
    [expect.stringMatching(/status 407\. It wants a login/)],
    [expect.stringContaining('not an HTTP proxy')],
  ]);
});
