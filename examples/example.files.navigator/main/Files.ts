import { lstat, readdir, rename, rmdir, stat, unlink, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { messages } from 'penumbra-rcp';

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
    const names = await readdir(folder).catch(explain);
    const entries = (await Promise.all(names.map((name) => describe(folder, name)))).flat();
    const { compare } = new Intl.Collator(messages.locale, { numeric: true });
    return entries.sort((a, b) => compare(b.kind, a.kind) || compare(a.name, b.name));
  }

  /** Creates an empty file, and gives its path. */
  async create(folder: string, name: string): Promise<string> {
    const path = join(folder, name);
    await writeFile(path, '', { flag: 'wx' }).catch(explain);
    return path;
  }

  async rename(path: string, name: string): Promise<string> {
    const target = join(dirname(path), name);
    const { ino } = await lstat(path).catch(explain);
    const other = await lstat(target).catch(() => undefined);
    // On a disk that ignores letter case, a name that differs only in case leads to the file itself.
    const isItself = target.toLowerCase() === path.toLowerCase() && other?.ino === ino;
    if (other && !isItself) explain({ code: 'EEXIST', path: target });
    await rename(path, target).catch(explain);
    return target;
  }

  /** A folder must be empty. */
  async remove(path: string): Promise<void> {
    await lstat(path)
      .then((stats) => (stats.isDirectory() ? rmdir(path) : unlink(path)))
      .catch(explain);
  }
}

/** Gives nothing for an entry that has gone meanwhile. */
async function describe(folder: string, name: string): Promise<Entry | []> {
  const path = join(folder, name);
  // A link may lead nowhere.
  const stats = await stat(path).catch(() => lstat(path).catch(() => undefined));
  if (!stats) return [];
  return { name, path, kind: stats.isDirectory() ? 'folder' : 'file', bytes: stats.size, modified: stats.mtime };
}

/** Turns the system's error into a sentence for the user. */
function explain({ code = '', path = '' }: { code?: string; path?: string }): never {
  throw new Error(messages.get('failure', { code, name: basename(path) }));
}
