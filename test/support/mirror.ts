import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo, connect } from 'node:net';
import { pipeline } from 'node:stream';
import { strToU8, zipSync } from 'fflate';
import { onTestFinished } from 'vitest';
import { officialVersion } from '../../src/cli/electron/official';

const PRINTS_OFFICIAL = zipSync({
  electron: [strToU8('#!/bin/sh\necho official\n'), { os: 3, attrs: 0o100755 << 16 }],
});

/** A local mirror of Electron's releases, until the test ends. Its binary is a script that prints "official". */
export async function serveReleases({ reachable }: { reachable: boolean }) {
  const mirror = await openMirror(PRINTS_OFFICIAL, reachable);
  onTestFinished(mirror.close);
  return mirror;
}

/** A local mirror that has `zip` as the release for every system. */
export async function openMirror(zip: Uint8Array, reachable = true) {
  const sum = createHash('sha256').update(zip).digest('hex');
  const sums = ['linux-x64', 'win32-x64', 'darwin-arm64']
    .map((system) => `${sum} *electron-v${officialVersion()}-${system}.zip\n`)
    .join('');
  const requests: string[] = [];
  const server = createServer(({ url = '' }, response) => {
    requests.push(url);
    response.writeHead(reachable ? 200 : 403).end(url.endsWith('.zip') ? zip : sums);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  return { url, requests, close: () => void server.close() };
}

/** A local proxy, until the test ends. It wants the login `user:secret`, and takes every call to the mirror. */
export async function serveProxy(mirror: string) {
  const targets: string[] = [];
  const server = createServer().on('connect', ({ url = '', headers }, socket) => {
    targets.push(url);
    if (headers['proxy-authorization'] !== `Basic ${btoa('user:secret')}`) return socket.end('HTTP/1.1 407 No\r\n\r\n');
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    const onward = connect(Number(new URL(mirror).port), '127.0.0.1');
    pipeline(socket, onward, socket, () => {});
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { host: `127.0.0.1:${(server.address() as AddressInfo).port}`, targets };
}

/** For a command that should not use this machine's own proxy. */
export const NO_PROXIES = Object.fromEntries(
  ['https_proxy', 'http_proxy', 'no_proxy']
    .flatMap((name) => [name, name.toUpperCase()])
    .map((name) => [name, undefined]),
);
