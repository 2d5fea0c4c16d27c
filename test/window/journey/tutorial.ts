/** Follows docs/tutorial.md in a temporary folder: writes the files that it shows, and runs its commands. */
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFile } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { REPOSITORY, tempFolder, writeFiles } from '../../support/bundles';
import { scratchRoot } from '../../support/dpkg';
import { blocksIn } from '../../support/manual';
import { succeed } from '../../support/processes';

export type Tutorial = Awaited<ReturnType<typeof openTutorial>>;

type Person = 'vendor' | 'customer' | 'author';

export async function openTutorial() {
  const [top, packed, system] = [tempFolder(), tempFolder(), scratchRoot()];
  await succeed(REPOSITORY, 'npm', 'pack', '--pack-destination', packed);
  for (const name of ['vendor', 'customer', 'author', 'www']) mkdirSync(join(top, name));
  const server = await serve(join(top, 'www'));
  const keys: Partial<Record<Person, string>> = {};

  /** Puts in what the tutorial leaves to its reader, and keeps the app and the server out of the machine's way. */
  const fillIn = (text: string) =>
    text
      .replaceAll('PENUMBRA', join(packed, readdirSync(packed)[0]))
      .replaceAll('PUBLIC_KEY', String(keys.vendor))
      .replaceAll('http://127.0.0.1:8000', server.url)
      .replaceAll('/opt/files', join(system.root, 'opt/files'))
      .replaceAll('--installer', '--installer --uncompressed --fallback-electron');

  async function run(person: Person, commands: string) {
    const printed = await succeed(join(top, person), 'bash', '-ec', fillIn(commands));
    keys[person] ??= /^[0-9a-f]{64}$/m.exec(printed)?.[0];
  }

  /** Works through a section's blocks from the index `from` up to, but not including, `to`. */
  async function follow(person: Person, heading: string, from?: number, to?: number) {
    for (const { file, language, code } of blocksIn('tutorial.md', heading).slice(from, to)) {
      if (file) writeFiles(join(top, person), { [file]: fillIn(code) });
      else if (language === 'sh') await run(person, code);
      else throw new Error(`The tutorial does not say where this goes:\n${code}`);
    }
  }

  return { top, system, server, keys, run, follow };
}

/** While the server `isDown`, it drops each connection. */
async function serve(folder: string) {
  const http = createServer((request, response) => {
    if (server.isDown) return void request.socket.destroy();
    readFile(join(folder, request.url), (error, content) => response.writeHead(error ? 404 : 200).end(content));
  });
  await once(http.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${http.address().port}`;
  const server = { url, isDown: false, close: () => http.close().closeAllConnections() };
  return server;
}
