import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';

/** Whether `path` is `folder` or lies below it. Links are not followed. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** A bundle's id as the name of a file or folder that is not hidden. */
export function toFileName(id: string): string {
  return id.replace(/^\.|[^\w.-]/g, '_');
}

/**
 * A path with its links followed, as far as it exists. Only the native `realpath` corrects letter case and expands
 * Windows' short names, but on Windows it fails on RAM disks and mounted cloud drives.
 */
export function realPathOf(path: string): string {
  for (const follow of [realpathSync.native, realpathSync]) {
    try {
      return follow(path);
    } catch {
      continue;
    }
  }
  return dirname(path) === path ? path : join(realPathOf(dirname(path)), basename(path));
}
