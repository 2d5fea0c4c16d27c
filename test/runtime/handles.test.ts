import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Platform } from '../../src/api';
import { tempFolder } from '../support/bundles';
import { runBundles } from '../support/platform';
import { action, activator, merge } from '../support/specs';

async function freePorts(count: number) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

async function ownedBy(platform: Platform, location: string) {
  const owned = (await platform.getOwned(location)).filter(({ kind }) => kind !== 'module');
  return owned.map(({ kind, name }) => `${kind} ${name}`);
}

const library = (code: string) => ({ files: { 'node_modules/library/index.js': code } });

test('the servers of a bundle and of its libraries end with it, so a reload finds their ports free', async () => {
  const ports = await freePorts(5);
  const imports = `import { createServer } from 'node:http'; import net from 'net'; import * as dgram from 'node:dgram';
    import { once } from 'node:events'; import serve from 'library';`;
  const start = `async start() {
    const ports = ${JSON.stringify(ports)};
    const servers = [createServer((_, response) => response.end('hello')), new (class extends net.Server {})(), serve(), net.createServer()];
    servers.forEach((server, index) => server.listen(ports[index], '127.0.0.1'));
    const socket = dgram.createSocket('udp4').bind(ports[4], '127.0.0.1');
    await Promise.all([...servers, socket].map((one) => once(one, 'listening')));
    await once(servers[3].close(), 'close');
    servers[0].on('close', () => servers[0].listen(ports[0], '127.0.0.1'));
    console.log(servers.every((server) => server instanceof net.Server));
  }`;
  const oldStyle = `const { Server } = require('http');
    function Own() { Server.call(this); }
    require('util').inherits(Own, Server);
    module.exports = () => new Own();`;
  const { platform, folder, output, errors, stateOf } = await runBundles({
    a: merge(activator(start, imports), library(oldStyle)),
  });
  const location = join(folder, 'a');
  const owned = await ownedBy(platform, location);
  expect(owned.toSorted()).toEqual([0, 1, 2, 4].map((index) => `server port ${ports[index]}`).toSorted());
  const client = connect(ports[1], '127.0.0.1').on('error', () => {});
  await once(client, 'connect');
  const cut = new Promise((resolve) => client.resume().on('close', resolve));

  await platform.reload(location);
  await cut;
  await expect.poll(() => stateOf('a')).toBe('active');
  expect(await (await fetch(`http://127.0.0.1:${ports[0]}`)).text()).toBe('hello');
  expect(output).toEqual(['true', 'true']);
  expect(await errors()).toEqual([]);
});

test("the file watchers of a bundle end with it, and another's on the same file go on", async () => {
  const file = join(tempFolder(), 'watched');
  writeFileSync(file, '');
  const watching = (name: string) =>
    merge(
      activator(
        `start() {
          const file = ${JSON.stringify(file)}, say = (how) => () => console.log('${name} ' + how);
          fs.watch(file, say('watch'));
          fs.watch(file).close();
          copied.watch(file, say('library'));
          fs.watchFile(file, { interval: 20 }, say('poll'));
          for (const { watch } of [fs.promises, promises]) (async () => { for await (const _ of watch(file)) say('loop')(); })();
        }`,
        `import fs from 'node:fs'; import * as promises from 'node:fs/promises'; import copied from 'library';`,
      ),
      library(`module.exports = Object.defineProperties({}, Object.getOwnPropertyDescriptors(require('fs')));`),
    );
  const { platform, folder, output, errors } = await runBundles({ a: watching('a'), b: watching('b') });
  await expect.poll(() => ownedBy(platform, join(folder, 'a'))).toHaveLength(5);
  await platform.setEnabled(join(folder, 'a'), false);
  const heard = () => (writeFileSync(file, String(performance.now())), [...new Set(output)].toSorted());
  await expect.poll(heard).toEqual(['b library', 'b loop', 'b poll', 'b watch']);
  expect(await errors()).toEqual([]);
});

test('exit listeners run once, in order, when their bundle ends, unless they were taken off', async () => {
  const before = process.listenerCount('exit');
  const start = `start() {
    const say = (what) => (code) => console.log(what + ' ' + code), removed = say('removed');
    process.on('exit', say('second'));
    process.once('exit', () => { throw new Error('bad'); });
    imported.on('exit', say('third'));
    process.prependListener('exit', say('first'));
    process.on('exit', removed);
    process.off('exit', removed);
  } stop() { console.log('stop'); }`;
  const { platform, folder, output, errors, actions, stop } = await runBundles({
    a: merge(activator(start, `import imported from 'node:process';`), action('a.wake', '')),
  });
  expect(await ownedBy(platform, join(folder, 'a'))).toHaveLength(4);
  await platform.reload(join(folder, 'a'));
  await actions.run('a.wake');
  const ending = ['stop', 'first 0', 'second 0', 'third 0'];
  expect(output).toEqual(ending);
  expect(await errors()).toEqual(['a: A listener to the exit of the process failed: bad']);
  await stop();
  expect(output).toEqual([...ending, ...ending]);
  expect(process.listenerCount('exit')).toBe(before);
});
