/** Finds and reads installed npm packages. */
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decodeText } from '../kernel/descriptors/text';
import { INSTALLATION } from '../kernel/installation';
import { CommandError } from './command';

export interface PackageJson {
  readonly name?: string;
  readonly version?: string;
  readonly license?: unknown;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly optionalDependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
}

/**
 * The result is empty if the folder has no readable package.json. The compiler reports a damaged file where that
 * matters.
 */
export function readPackageJson<Extra = unknown>(folder: string): PackageJson & Partial<Extra> {
  try {
    return { ...JSON.parse(decodeText(readFileSync(join(folder, 'package.json')))) };
  } catch {
    return {};
  }
}

/** The real folder of an npm package as code in `from` finds it, whatever the package's `exports` allow. */
export function findPackageFolder(name: string, from: string): string | undefined {
  for (let folder = from; ; folder = dirname(folder)) {
    const candidate = join(folder, 'node_modules', name);
    if (existsSync(candidate)) return realpathSync(candidate);
    if (folder === dirname(folder)) return undefined;
  }
}

/** Like `findPackageFolder`, but throws if the package is missing. */
export function packageFolder(name: string, from: string = INSTALLATION): string {
  const folder = findPackageFolder(name, from);
  if (!folder) throw new CommandError(`${name} is missing from the installation in ${from}. Run "npm install" again.`);
  return folder;
}
