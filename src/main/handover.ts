/**
 * How a second launch gives its files to the first launch: over a local socket, whose connections the system accepts
 * however busy the listener is. Chromium's own mechanism is not used, because it kills a first launch that is busy for
 * 20 s, and garbles some file names.
 */
import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { ignore } from '../util/async';

/** In Chromium's folder. It holds the socket's address. */
const NOTE = 'first-launch';
const IS_WINDOWS = process.platform === 'win32';

/** Listens for later launches. Gives the function that ends that. */
export function receiveLaunches(folder: string, take: (launch: unknown) => void): () => void {
  const stale = readAddress(folder);
  if (stale) removeSocket(stale);
  const address = newAddress();
  if (!IS_WINDOWS) mkdirSync(dirname(address), { mode: 0o700 });
  const server = createServer((socket) => void text(socket).then(JSON.parse).then(take, ignore));
  server.on('error', (error) => console.error(`Later launches cannot reach this one: ${error.message}`));
  server.listen(address).unref();
  writeFileSync(join(folder, NOTE), address);
  return () => {
    rmSync(join(folder, NOTE), { force: true });
    removeSocket(address);
  };
}

/** Says whether a first launch is there, and has been sent the message. */
export async function handOver(folder: string, launch: object): Promise<boolean> {
  const address = readAddress(folder);
  if (!address) return false;
  return new Promise((resolve) => {
    const socket = connect(address, () => socket.end(JSON.stringify(launch), () => resolve(true)));
    socket.on('error', () => resolve(false));
  });
}

/** The data folder's path may be too long for a socket. The folder around the socket keeps other users out. */
function newAddress(): string {
  const name = randomUUID().slice(0, 13);
  return IS_WINDOWS ? `\\\\.\\pipe\\penumbra-${name}` : join(tmpdir(), `penumbra-${name}`, 'socket');
}

function readAddress(folder: string): string | undefined {
  try {
    const address = readFileSync(join(folder, NOTE), 'utf8');
    return /[/\\]penumbra-[\da-f-]{13}(\/socket)?$/.test(address) ? address : undefined;
  } catch {
    return undefined;
  }
}

function removeSocket(address: string): void {
  if (IS_WINDOWS) return;
  try {
    rmSync(address, { force: true });
    rmdirSync(dirname(address));
  } catch {
    // The system has cleared it away already.
  }
}
