import { type BundleFile, type BundleInfo, platform } from 'penumbra-rcp';

/** A bundle, or a folder or file in one. */
export interface Entry {
  readonly kind: 'bundle' | 'folder' | 'file';
  readonly name: string;
  readonly location: string;
  /** From the bundle's root, for which it is empty. */
  readonly path: string;
  /** A file's whole path. */
  readonly file?: string;
  /** It lies in an archive or in the application. */
  readonly readOnly: boolean;
  readonly children?: readonly Entry[];
}

export function entryOf({ id, location, builtIn }: BundleInfo): Entry {
  return { kind: 'bundle', name: id, location, path: '', readOnly: builtIn || /\.(zip|jar)$/i.test(location) };
}

export function keyOf({ location, path }: Pick<Entry, 'location' | 'path'>): string {
  return path ? `${location}/${path}` : location;
}

/** The keys from a bundle down to one of its files. */
export function keysTo(location: string, path: string): string[] {
  const steps = path.split('/');
  return [location, ...steps.map((_, index) => keyOf({ location, path: steps.slice(0, index + 1).join('/') }))];
}

export async function readChildren(bundle: Entry): Promise<Entry[]> {
  return entriesIn(bundle, await platform.getFiles(bundle.location));
}

/** Folders come first. */
function entriesIn(folder: Entry, files: readonly BundleFile[]): Entry[] {
  const prefix = folder.path && `${folder.path}/`;
  const groups = new Map<string, BundleFile[]>();
  for (const file of files) {
    const name = file.path.slice(prefix.length).split('/', 1)[0]!;
    (groups.get(name) ?? groups.set(name, []).get(name)!).push(file);
  }
  const entries = Array.from(groups, ([name, inside]): Entry => {
    const own = { ...folder, name, path: prefix + name };
    if (inside[0]!.path === own.path) return { ...own, kind: 'file', file: inside[0]!.file };
    return { ...own, kind: 'folder', children: entriesIn(own, inside) };
  });
  return entries.sort((a, b) => b.kind.localeCompare(a.kind) || a.name.localeCompare(b.name, 'en', { numeric: true }));
}

/** Every file of the bundles that are not built in. */
export async function listOwnFiles(): Promise<(BundleFile & { bundle: BundleInfo })[]> {
  const own = (await platform.read()).filter(({ builtIn }) => !builtIn);
  // A bundle that cannot be read has a problem that says so.
  const lists = await Promise.all(own.map(({ location }) => platform.getFiles(location).catch(() => [])));
  return lists.flatMap((files, index) => files.map((file) => ({ ...file, bundle: own[index]! })));
}
