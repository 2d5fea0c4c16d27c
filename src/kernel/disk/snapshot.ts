import { type Dirent, readdirSync, type Stats, statSync } from 'node:fs';
import { ignore } from '../../util/async';
import { isIgnoredName } from '../bundles';
import { isInside, realPathOf } from '../paths';

/** The size and times of a bundle's files, by their paths in it. An archive is the one file with the empty path. */
export type Snapshot = ReadonlyMap<string, string>;

export interface Difference {
  readonly path: string;
  readonly kind: 'added' | 'changed' | 'removed';
}

/** Of a library, only its top folder counts: it changes with every new version, and the rest can be huge. */
const INSIDE_LIBRARY = /(^|\/)node_modules\/(@[^/]+\/[^/]+|[^@/][^/]*)\/[^/]+/;
const IN_LIBRARIES = /(^|[/\\])node_modules([/\\]|$)/;

/** A folder with files of a bundle: its own, or one that a link in it leads to. */
export interface Region {
  readonly folder: string;
  /** Whether changes count in this folder below it. */
  follows(inner: string): boolean;
}

export interface Link {
  readonly link: string;
  /** If it leads to a folder. */
  readonly region?: Region;
}

type Visitor = (path: string, file: string) => void;

export function wholeBundle(location: string): Region {
  return { folder: location, follows: isFollowed };
}

export function takeSnapshot(location: string): Snapshot {
  const files = new Map<string, string>();
  const note = noteIn(files);
  if (!walk(location, note)) note('', location);
  return files;
}

/**
 * A snapshot that includes the bundle's folders as well as its files, for `stillHolds`. Nothing for an archive, or for
 * a bundle with links, whose files are not where their paths say.
 */
export function takeSnapshotWithFolders(location: string): Snapshot | undefined {
  const stamps = new Map<string, string>();
  const note = noteIn(stamps);
  return walk(location, note, note)?.length === 0 ? stamps : undefined;
}

/**
 * Whether a bundle is unchanged. Listing its folders would take most of the time, and is not needed: a folder's times
 * change when its entries do.
 */
export function stillHolds(location: string, withFolders: Snapshot): boolean {
  for (const [path, stamp] of withFolders) if (stampOf(`${location}/${path}`) !== stamp) return false;
  return true;
}

function noteIn(stamps: Map<string, string>): Visitor {
  return (path, file) => {
    const stamp = stampOf(file);
    if (stamp) stamps.set(path, stamp);
  };
}

function stampOf(file: string): string | undefined {
  const stats = statsOf(file);
  return stats && `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

/** The links in a bundle whose targets count as its files. */
export function linksIn(location: string): Link[] {
  return walk(location, ignore) ?? [];
}

function isFollowed(folder: string): boolean {
  return !INSIDE_LIBRARY.test(folder) && !folder.split('/').some((name) => name && isIgnoredName(name));
}

/** Visits the files that count, and gives the links among them. Nothing, if `location` is not a folder. */
function walk(location: string, visit: Visitor, visitFolder: Visitor = ignore): Link[] | undefined {
  visitFolder('', location);
  const top = list(location);
  if (!top) return undefined;
  const links: Link[] = [];
  const entered = new Set<string>();

  const follow = (path: string, link: string): void => {
    const [root, target, stats] = [realPathOf(location), realPathOf(link), statsOf(link)];
    // As for reading and compiling, only a library may lie outside the bundle.
    if (stats && !isInside(root, target) && !IN_LIBRARIES.test(path)) return;
    if (!stats?.isDirectory()) {
      links.push({ link });
      return visit(path, link);
    }
    if (entered.has(target) || isInside(target, root) || INSIDE_LIBRARY.test(path)) return;
    entered.add(target);
    // A library that is linked to its working copy, as by `npm link`, is followed whole, except for its own
    // node_modules.
    const isWorkedOn = IN_LIBRARIES.test(path) && !IN_LIBRARIES.test(target);
    const follows = (inner: string): boolean =>
      isWorkedOn ? isFollowed(inner) && !IN_LIBRARIES.test(inner) : isFollowed(inner && `${path}/${inner}`);
    const region = { folder: target, follows };
    links.push({ link, region });
    enter(region, `${path}/`, '', list(target));
  };

  const enter = (region: Region, base: string, prefix: string, entries: Dirent[] = []): void => {
    for (const entry of entries) {
      if (isIgnoredName(entry.name)) continue;
      const inner = prefix + entry.name;
      const file = `${region.folder}/${inner}`;
      if (entry.isSymbolicLink()) follow(base + inner, file);
      else if (!entry.isDirectory()) visit(base + inner, file);
      else if (region.follows(inner)) {
        visitFolder(`${base}${inner}/`, file);
        enter(region, base, `${inner}/`, list(file));
      }
    }
  };

  enter(wholeBundle(location), '', '', top);
  return links;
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

function statsOf(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch {
    return undefined;
  }
}
