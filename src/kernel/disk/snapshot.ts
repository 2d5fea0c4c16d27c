import { type Dirent, readdirSync, statSync } from 'node:fs';
import { isIgnoredName } from '../bundles';

/** The size and times of a bundle's files, by their paths in it. An archive is the one file with the empty path. */
export type Snapshot = ReadonlyMap<string, string>;

export interface Difference {
  readonly path: string;
  readonly kind: 'added' | 'changed' | 'removed';
}

/** Of a library, only its top folder counts: it changes with every new version, and the rest can be huge. */
const INSIDE_LIBRARY = /(^|\/)node_modules\/(@[^/]+\/[^/]+|[^@/][^/]*)\/[^/]+/;

/** Whether changes in this folder of a bundle count. */
export function isFollowed(folder: string): boolean {
  return !INSIDE_LIBRARY.test(folder) && !folder.split('/').some((name) => name && isIgnoredName(name));
}

export function takeSnapshot(location: string): Snapshot {
  const files = new Map<string, string>();
  const note = (path: string, file: string): void => {
    const stamp = stampOf(file);
    if (stamp) files.set(path, stamp);
  };
  const walk = (prefix: string, entries: Dirent[]): void => {
    for (const entry of entries) {
      const path = prefix + entry.name;
      if (isIgnoredName(entry.name)) continue;
      if (!entry.isDirectory()) note(path, `${location}/${path}`);
      else if (!INSIDE_LIBRARY.test(path)) walk(`${path}/`, list(`${location}/${path}`) ?? []);
    }
  };
  const entries = list(location);
  if (entries) walk('', entries);
  else note('', location);
  return files;
}

export function compare(before: Snapshot, after: Snapshot): Difference[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((path) => before.get(path) !== after.get(path))
    .map((path) => ({ path, kind: !before.has(path) ? 'added' : after.has(path) ? 'changed' : 'removed' }));
}

// What cannot be looked at is left out. Reading the bundle meets the same fault, and reports it.

function list(folder: string): Dirent[] | undefined {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return undefined;
  }
}

function stampOf(file: string): string | undefined {
  try {
    const { size, mtimeMs, ctimeMs } = statSync(file);
    return `${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return undefined;
  }
}
