import type { Location } from '../../../protocol/documents';

export function isSameFile(one: Location, other: Location): boolean {
  const areLinked = one.inode !== undefined && one.inode === other.inode;
  return areLinked || one.identity === other.identity || one.path === other.path;
}

/** Where a path leads after the file or folder `from` has become `to`. Nothing if it is not affected. */
export function pathAfterMove(path: string, from: Location, to: Location): string | undefined {
  for (const start of [from.path, from.identity]) {
    const rest = path.slice(start.length);
    const isInside = rest.startsWith('/') || (rest.startsWith('\\') && !path.startsWith('/'));
    if (path.startsWith(start) && (rest === '' || isInside)) return to.path + rest;
  }
  return undefined;
}
