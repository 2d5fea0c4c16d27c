import { cpSync, existsSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { makeWhole } from '../kernel/disk/make-whole';
import { INSTALLATION } from '../kernel/installation';
import { UsageError } from './command';
import { notice } from './terminal';

/** The plug-ins folder that commands use when none is named, in the working directory. */
export const DROP_FOLDER = 'plugins';
/** Where `penumbra types` writes, inside each folder that it is given. */
export const GENERATED = '.penumbra';
/** The sample bundles that come with Penumbra. */
export const SAMPLES: string = join(INSTALLATION, 'plugins');

/** The absolute path that an option gives. The folder need not exist yet. */
export function folderOf(option: string, path: string): string {
  if (existsSync(path) && !statSync(path).isDirectory()) {
    throw new UsageError(`${option} takes a folder, but ${path} is a file.`);
  }
  return resolve(path);
}

/** Gives the drop folder. A missing one is made with the sample bundles in it. */
export function provideDropFolder(): string {
  const folder = folderOf('--plugins', DROP_FOLDER);
  if (existsSync(folder)) return folder;
  makeWhole(folder, (draft) => copySample(SAMPLES, draft));
  notice(`Made the plug-ins folder ${folder}, with the sample bundles in it. Drop your own there.`);
  return folder;
}

export function copySample(from: string, to: string): void {
  const filter = (path: string): boolean => ![GENERATED, 'tsconfig.json'].includes(basename(path));
  cpSync(from, to, { recursive: true, filter });
}
