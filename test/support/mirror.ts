import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { strToU8, zipSync } from 'fflate';
import { onTestFinished } from 'vitest';
import { officialVersion } from '../../src/cli/electron/official';

/** A local mirror of Electron's releases, until the test ends. Its binary is a script that prints "official". */
export async function serveReleases({ reachable }: { reachable: boolean }) {
  const zip = zipSync({ electron: [strToU8('#!/bin/sh\necho official\n'), { os: 3, attrs: 0o100755 << 16 }] });
  const sums = `${createHash('sha256').update(zip).digest('hex')} *electron-v${officialVersion()}-linux-x64.zip\n`;
  const requests: string[] = [];
  const server = createServer(({ url = '' }, response) => {
    requests.push(url);
    response.writeHead(reachable ? 200 : 403).end(url.endsWith('.zip') ? zip : sums);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, requests };
}
