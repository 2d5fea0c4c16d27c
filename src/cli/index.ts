import type { Command } from './command';
import { type Commands, dispatch } from './dispatch';

/** In the order that the help lists them. Each is the default export of the file with its name. */
const NAMES = ['run', 'inspect', 'check', 'new', 'types', 'pack', 'package'];
const modules = import.meta.glob<Record<string, Command>>('./{run,inspect,check,new,types,pack,package}.ts');

const commands: Commands = new Map(
  NAMES.flatMap((name) => {
    const load = modules[`./${name}.ts`];
    return load ? [[name, async () => Object.values(await load()).find((value) => value.usage !== undefined)!]] : [];
  }),
);

async function main(): Promise<void> {
  const streams = [process.stdout, process.stderr];
  streams.forEach((stream) => stream.on('error', noteOutputError));
  const code = await dispatch(commands, process.argv.slice(2));
  await Promise.all(streams.map((stream) => new Promise((drained) => stream.write('', drained))));
  // Plug-ins may have left sockets or workers open, so the event loop cannot be waited for.
  process.exit(code || process.exitCode);
}

/** A reader that has left, as `head` does, is no failure. Output lost to a full disk is one. */
function noteOutputError(error: NodeJS.ErrnoException): void {
  if (error.code === 'EPIPE' || process.exitCode) return;
  process.exitCode = 1;
  console.error(`penumbra: the output cannot be written: ${error.message}`);
}

void main();
