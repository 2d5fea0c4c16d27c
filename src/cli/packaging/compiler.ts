/** The compiler that goes into an app: esbuild's script, and its program for the app's system. */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CommandError } from '../command';
import { cachePath, fillCache } from '../electron/cache';
import { fetchPackage } from '../electron/fetch-package';
import { findPackageFolder, packageFolder, readPackageJson } from '../npm';
import { listShipped, type ShippedFile } from '../shipped-files';
import { withProgress } from '../terminal';
import type { System } from './system';

interface Hashes {
  readonly 'esbuild.binaryHashes': Readonly<Record<string, string>>;
}

/** The files, by their paths in node_modules. */
export async function provideCompiler(system: System): Promise<ShippedFile[]> {
  const esbuild = packageFolder('esbuild');
  const name = `@esbuild/${system.name}`;
  const program = system.platform === 'win32' ? 'esbuild.exe' : 'bin/esbuild';
  const folder = findPackageFolder(name, esbuild) ?? (await fetchProgram(name, program, esbuild));
  const pick = (from: string, to: string, paths: readonly string[]): ShippedFile[] =>
    listShipped(from)
      .filter(({ path }) => paths.includes(path))
      .map((file) => ({ ...file, path: `${to}/${file.path}`, isExecutable: file.path === program }));
  return [
    ...pick(esbuild, 'esbuild', ['package.json', 'LICENSE.md', 'lib/main.js']),
    ...pick(folder, name, ['package.json', program]),
  ];
}

/**
 * npm installs esbuild's program only for this machine's system. The esbuild package lists the hashes for all other
 * systems.
 */
async function fetchProgram(name: string, program: string, esbuild: string): Promise<string> {
  const { version, 'esbuild.binaryHashes': hashes } = readPackageJson<Hashes>(esbuild);
  const isRight = (folder: string): boolean =>
    existsSync(join(folder, program)) &&
    createHash('sha256')
      .update(readFileSync(join(folder, program)))
      .digest('hex') === hashes?.[`${name}/${program}`];
  const folder = cachePath(`${name.slice(1).replace('/', '-')}-${version}`);
  if (isRight(folder)) return folder;
  const fetch = async (scratch: string): Promise<string> => {
    const unpacked = await fetchPackage(`${name}@${version}`, scratch);
    if (!isRight(unpacked)) throw new CommandError(`${name} does not match esbuild's hash of it, so it was not used.`);
    return unpacked;
  };
  await withProgress(`Fetching the compiler ${name}, once`, () => fillCache(folder, () => isRight(folder), fetch));
  return folder;
}
