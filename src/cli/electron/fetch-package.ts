import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../util/errors';
import { CommandError } from '../command';
import { runProgram } from './system';

/** Has npm download a package into `scratch`, runs none of its scripts, and gives its unpacked folder. */
export async function fetchPackage(source: string, scratch: string, sha512?: string): Promise<string> {
  // npm runs in the working directory, where the project's .npmrc may name the registry.
  const pack = ['pack', source, '--ignore-scripts', '--loglevel=error', '--pack-destination'];
  // On Windows npm is a script of the shell's.
  const fetching =
    process.platform === 'win32'
      ? runProgram('cmd.exe', ['/d', '/c', 'npm', ...pack, scratch])
      : runProgram('npm', [...pack, scratch]);
  await fetching.catch((error: unknown) => {
    throw new CommandError(`npm could not fetch ${source}:\n${messageOf(error)}`);
  });
  const tarball = fileIn(scratch, '.tgz');
  if (sha512 && createHash('sha512').update(readFileSync(tarball)).digest('base64') !== sha512) {
    throw new CommandError(`${source} does not match its pinned hash, so it was not used.`);
  }
  await runProgram('tar', ['-xzf', tarball, '-C', scratch]);
  return join(scratch, 'package');
}

export function fileIn(folder: string, ending: string): string {
  const name = readdirSync(folder).find((entry) => entry.endsWith(ending));
  if (!name) throw new CommandError(`npm left no ${ending} file in ${folder}.`);
  return join(folder, name);
}
