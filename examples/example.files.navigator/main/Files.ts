import { existsSync } from 'node:fs';
import { lstat, readdir, rename, rmdir, stat, unlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';

export interface Entry {
  readonly name: string;
  readonly path: string;
  readonly kind: 'file' | 'folder';
  readonly bytes: number;
  readonly modified: Date;
}

/** The navigator's way to the disk. The view calls it through `bundle.connect`. */
export class Files {
  /** Folders come first. */
  async list(folder: string): Promise<Entry[]> {
    const entries = await Promise.all((await readdir(folder)).map((name) => describe(folder, name)));
    return entries.sort((a, b) => b.kind.localeCompare(a.kind) || a.name.localeCompare(b.name, [], { numeric: true }));
  }

  /** Creates an empty file in `place`, or beside it if that is a file. Gives its path. */
  async create(place: string, name: string): Promise<string> {
    const path = join((await stat(place)).isDirectory() ? place : dirname(place), name);
    await writeFile(path, '', { flag: 'wx' });
    return path;
  }

  async rename(path: string, name: string): Promise<string> {
    const target = join(dirname(path), name);
    // Where letter case does not count, a file is its own namesake.
    const isTaken = existsSync(target) && (await lstat(target)).ino !== (await lstat(path)).ino;
    if (isTaken) throw new Error(`${name} exists already.`);
    await rename(path, target);
    return target;
  }

  /** A folder must be empty. */
  async remove(path: string): Promise<void> {
    await ((await lstat(path)).isDirectory() ? rmdir(path) : unlink(path));
  }
}

async function describe(folder: string, name: string): Promise<Entry> {
  const path = join(folder, name);
  // A link may lead nowhere.
  const stats = await stat(path).catch(() => lstat(path));
  return { name, path, kind: stats.isDirectory() ? 'folder' : 'file', bytes: stats.size, modified: stats.mtime };
}
