import type { BundleFiles } from '../model';

export type Listing = ReadonlyMap<string, 'file' | 'folder'>;

/** What reading a bundle needs of a folder or an archive, beyond what running it does. */
export interface Tree extends BundleFiles {
  /** The entries of a folder, by name. A folder that is not there has none. */
  list(folder: string): Listing;
  /** Throws a `Refusal`, without reading it, if the file is larger than a descriptor may be. */
  readDescriptor(path: string): Uint8Array;
}

export const EMPTY: Listing = new Map();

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

/** The real spelling of a file's path, whatever its letter case. An exact match wins. */
export function locate(tree: Tree, path: string): string | undefined {
  const normal = normalizePath(path);
  if (!normal) return undefined;
  if (kindOf(tree, normal) === 'file') return normal;
  let found = '';
  for (const step of normal.split('/')) {
    const listing = tree.list(found);
    const name = listing.has(step) ? step : foldedNames(listing).get(fold(step));
    if (name === undefined) return undefined;
    found = found ? `${found}/${name}` : name;
  }
  return kindOf(tree, found) === 'file' ? found : undefined;
}

const folded = new WeakMap<Listing, Map<string, string>>();

function foldedNames(listing: Listing): Map<string, string> {
  const names = folded.get(listing) ?? new Map(Array.from(listing.keys(), (name) => [fold(name), name]));
  folded.set(listing, names);
  return names;
}

/** macOS stores accents apart from their letters. */
function fold(name: string): string {
  return name.toLowerCase().normalize();
}
