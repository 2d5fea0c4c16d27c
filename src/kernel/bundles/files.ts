import { findGuessedEncoding } from '../descriptors/guessed-encoding';
import type { Fault } from '../descriptors/problems';

/** The files of a folder or an archive. Paths start at the bundle's root, use `/`, and never lead outside. */
export interface BundleFiles {
  isFile(path: string): boolean;
  read(path: string): Uint8Array | undefined;
  /** How the path is spelled in the folder that `materialize` gives, which may be another Unicode form of it. */
  spell(path: string): string;
  /** How a file is named in a problem: the bundle's location, then the path. */
  describe(path: string): string;
  /** The real path of a folder with these files. An archive is unpacked below `cache`, once for each content. */
  materialize(cache: string): string;
}

export type Listing = ReadonlyMap<string, 'file' | 'folder'>;

/**
 * What is needed of a folder or an archive in order to read a bundle's descriptors. Running the bundle needs only
 * `BundleFiles`.
 */
export interface Tree extends BundleFiles {
  /** Links that count as absent, among the folders listed so far: broken, leading outside, or in an archive. */
  readonly strayLinks: readonly string[];
  /** The entries of a folder, by name. A folder that is not there has none. */
  list(folder: string): Listing;
  /** Throws a `Refusal`, without reading it, if the file is larger than a descriptor may be. */
  readDescriptor(path: string): Uint8Array;
}

export const EMPTY: Listing = new Map();

/** The bytes of a descriptor. If their encoding has to be guessed, that is added to `faults`. */
export function readNoting(tree: Tree, path: string, faults: Fault[]): Uint8Array {
  const bytes = tree.readDescriptor(path);
  const guess = findGuessedEncoding(path, bytes);
  if (guess) faults.push(guess);
  return bytes;
}

/** With `/` and without `.` or `..`. A leading `/` means the bundle's root. Nothing if it leads outside. */
export function normalizePath(path: string): string | undefined {
  if (!/(^|\/)\.{0,2}(\/|$)|\\/.test(path)) return path;
  const steps: string[] = [];
  for (const step of path.split(/[/\\]/)) {
    if (step === '..') {
      if (steps.pop() === undefined) return undefined;
    } else if (step !== '' && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

export function kindOf(tree: Pick<Tree, 'list'>, path: string): 'file' | 'folder' | undefined {
  const normal = normalizePath(path);
  if (normal === undefined) return undefined;
  const slash = normal.lastIndexOf('/');
  return normal === '' ? 'folder' : tree.list(normal.slice(0, Math.max(slash, 0))).get(normal.slice(slash + 1));
}

/** The real spelling of a file's path, whatever its letter case and Unicode form. An exact match wins. */
export function locate(tree: Tree, path: string): string | undefined {
  const normal = normalizePath(path);
  if (!normal) return undefined;
  let found = '';
  let isFile = false;
  for (const step of normal.split('/')) {
    const listing = tree.list(found);
    const name = listing.has(step) ? step : inOtherCase(step, listing);
    if (name === undefined) return undefined;
    found = found ? `${found}/${name}` : name;
    isFile = listing.get(name) === 'file';
  }
  return isFile ? found : undefined;
}

function inOtherCase(name: string, listing: Listing): string | undefined {
  const wanted = name.normalize().toLowerCase();
  for (const other of listing.keys()) if (other.normalize().toLowerCase() === wanted) return other;
  return undefined;
}
