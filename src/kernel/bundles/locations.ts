import { type Dirent, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../disk/atomic';
import { settle } from '../disk/journal';

const IGNORED =
  /^(\.|~\$|#.*#$|__MACOSX$|(thumbs\.db|desktop\.ini)$)|(~|\.(bak|orig|sw[a-p]|crdownload)|___jb_(tmp|old)___)$/i;

export const ARCHIVE: RegExp = /\.(zip|jar)$/i;
/**
 * Archives that cannot be installed. Someone who drops one in means to install it, and should be told why nothing
 * happens.
 */
export const OTHER_ARCHIVE: RegExp = /\.(tar|tgz|gz|bz2|xz|7z|rar)$/i;

/** Whether a file or folder is something that systems and editors leave behind. */
export function isIgnoredName(name: string): boolean {
  return IGNORED.test(name);
}

/**
 * The places in a plug-ins folder that should hold a bundle, by name. A missing folder has none. A transaction that was
 * interrupted is taken back first, so that no reader sees half of it.
 */
export function listLocations(folder: string): string[] {
  let entries: Dirent[];
  try {
    settle(folder);
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return [];
    throw error;
  }
  return entries
    .filter((entry) => isCandidate(folder, entry))
    .map(({ name }) => join(folder, name))
    .toSorted();
}

function isCandidate(folder: string, entry: Dirent): boolean {
  const { name } = entry;
  if (isIgnoredName(name) || name === 'node_modules') return false;
  if (entry.isDirectory() || ARCHIVE.test(name) || OTHER_ARCHIVE.test(name)) return true;
  try {
    return entry.isSymbolicLink() && statSync(join(folder, name)).isDirectory();
  } catch {
    // A broken link is reported when it is read.
    return true;
  }
}
