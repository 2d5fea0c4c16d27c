/** Reads and copies the folders and archives that are to be installed. */
import { existsSync, realpathSync, statSync } from 'node:fs';
import { chmod, cp, open, readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { whenUnlocked } from '../../node-host/locks';
import { messages } from '../../protocol/messages';
import { readBundle } from '../bundles';
import { ARCHIVE } from '../bundles/locations';
import type { InstalledBundle, Reading } from '../model';
import { isInside, toFileName } from '../paths';
import { InstallError } from './errors';

export type Readable = Reading & { readonly bundle: InstalledBundle };

/** Reads a bundle without running any of it, and throws if it cannot go into the first of `folders`. */
export async function readSource(path: string, folders: readonly string[]): Promise<Readable> {
  const file = basename(path);
  if (!existsSync(path)) throw new InstallError(messages.get('install.source.missing', { file }));
  if (!statSync(path).isDirectory() && !ARCHIVE.test(path))
    throw new InstallError(messages.get('install.source.kind', { file }));
  const reading = await whenUnlocked(
    () => readBundle(path, { locale: messages.locale }),
    (read) => read.problems,
  );
  const { bundle, malformed, problems } = reading;
  if (!bundle || malformed) {
    const cause = problems.find(({ severity }) => severity === 'error') ?? problems[0];
    const detail = cause && `${cause.message} (${cause.file}:${cause.line})`;
    throw new InstallError(messages.get('install.source.unreadable', { file }), { detail });
  }
  const places = folders.filter(existsSync).map((folder) => realpathSync(folder));
  if (places.includes(realpathSync(dirname(path))))
    throw new InstallError(messages.get('install.source.there', { file }));
  const holds = (folder: string): boolean => isInside(path, folder) || isInside(realpathSync(path), folder);
  if ([...folders, ...places].some(holds)) throw new InstallError(messages.get('install.source.encloses', { file }));
  return { ...reading, bundle };
}

/** A bundle is named after its id, since a download's name may be anything, even one that the watcher ignores. */
export function nameFor({ id, location }: InstalledBundle): string {
  return toFileName(id) + (statSync(location).isFile() ? extname(location) : '');
}

export async function copySource(path: string, copy: string, signal?: AbortSignal): Promise<void> {
  const filter = (): boolean => (signal?.throwIfAborted(), true);
  const source = await realpath(path);
  await whenUnlocked(() => cp(source, copy, { recursive: true, verbatimSymlinks: true, filter }));
  if ((await stat(copy)).isDirectory()) return allowWriting(copy);
  // An archive is flushed, so that a power cut cannot leave an empty file in place of the old version.
  await chmod(copy, 0o644);
  const file = await whenUnlocked(() => open(copy, 'r+'));
  await file.sync().finally(() => file.close());
}

/** A folder that was copied from a read-only medium could be neither moved nor deleted. */
async function allowWriting(folder: string): Promise<void> {
  const { mode } = await stat(folder);
  if (!(mode & 0o200)) await chmod(folder, mode | 0o200);
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) await allowWriting(join(folder, entry.name));
  }
}
