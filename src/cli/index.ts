import { proxyFromEnvironment, routeFetch } from '../node-host/proxy';
import type { Commands } from './command';
import { dispatch } from './dispatch';

/** In the order that the help lists them. */
const commands: Commands = new Map([
  ['run', () => import('./run')],
  ['inspect', () => import('./inspect')],
  ['check', () => import('./check')],
  ['new', () => import('./new')],
  ['types', () => import('./types')],
  ['translate', () => import('./translate')],
  ['pack', () => import('./pack')],
  ['package', () => import('./package')],
  ['key', () => import('./key')],
  ['publish', () => import('./publish')],
  ['install', () => import('./install')],
  ['update', () => import('./update')],
  ['revert', () => import('./revert')],
]);

async function main(): Promise<void> {
  const streams = [process.stdout, process.stderr];
  streams.forEach((stream) => stream.on('error', noteOutputError));
  // If the command awaits something that can never happen, Node exits with code 0. That must not pass for success.
  process.on('exit', noteUnfinished);
  routeFetch(proxyFromEnvironment);
  const code = await dispatch(commands, process.argv.slice(2));
  process.off('exit', noteUnfinished);
  await Promise.all(streams.map((stream) => new Promise((drained) => stream.write('', drained))));
  // Plug-ins may have left sockets or workers open, so the event loop cannot be waited for.
  process.exit(code || process.exitCode);
}

function noteUnfinished(code: number): void {
  if (code !== 0) return;
  process.exitCode = 1;
  console.error('penumbra: the command ended before it had finished its work.');
}

/** A closed pipe, as after `| head`, is not a failure. Output that is lost to a full disk is a failure. */
function noteOutputError(error: NodeJS.ErrnoException): void {
  if (error.code === 'EPIPE' || process.exitCode) return;
  process.exitCode = 1;
  console.error(`penumbra: the output cannot be written: ${error.message}`);
}

void main();
