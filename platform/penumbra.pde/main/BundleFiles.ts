import { lstat, mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative } from 'node:path';

/** Changes the files of the bundle in the folder `location`. A `path` starts at that folder and may not leave it. */
export class BundleFiles {
  /** Writes a new file, and gives its whole path. */
  async write(location: string, path: string, text: string): Promise<string> {
    const file = inside(location, path);
    await makeFolderFor(file, path);
    await writeFile(file, text, { flag: 'wx' }).catch((error: NodeJS.ErrnoException) => {
      throw error.code === 'EEXIST' ? taken(path) : error;
    });
    return file;
  }

  /** Renames or moves a file or a folder, and gives its old and its new whole path. */
  async move(location: string, path: string, newPath: string): Promise<[from: string, to: string]> {
    const [from, to] = [inside(location, path), inside(location, newPath)];
    if (newPath.startsWith(`${path}/`)) throw new Error(`${path} cannot be moved into itself.`);
    const [own, other] = await Promise.all([lstat(from), lstat(to).catch(() => undefined)]);
    // On a file system that ignores letter case, a name that differs only in case leads to the same file. That is no
    // conflict. The inode alone does not tell, because hard links share one, and some network drives report none.
    const isItself = from.toLowerCase() === to.toLowerCase() && other?.ino === own.ino;
    if (other && !isItself) throw taken(newPath);
    await makeFolderFor(to, newPath);
    await rename(from, to);
    return [from, to];
  }

  async trash(location: string, path: string): Promise<void> {
    const { shell } = await import('electron');
    await shell.trashItem(inside(location, path));
  }

  async remove(location: string, path: string): Promise<void> {
    await rm(inside(location, path), { recursive: true });
  }
}

function inside(location: string, path: string): string {
  const file = join(location, path);
  if (isAbsolute(path) || /^(\.\.([/\\]|$)|$)/.test(relative(location, file)))
    throw new Error(`${path} lies outside the bundle.`);
  return file;
}

async function makeFolderFor(file: string, path: string): Promise<void> {
  await mkdir(dirname(file), { recursive: true }).catch((error: NodeJS.ErrnoException) => {
    throw /EEXIST|ENOTDIR/.test(error.code ?? '') ? new Error(`${path} would lie inside a file.`) : error;
  });
}

function taken(path: string): Error {
  return new Error(`${path} exists already, and was left as it is.`);
}
