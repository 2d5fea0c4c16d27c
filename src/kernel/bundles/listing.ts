import type { BundleFile } from '../../api';
import { compareText } from '../../util/text';
import { namesOf } from '../analysis/sources';
import type { Reading } from '../model';
import { openTree } from '.';
import type { Tree } from './files';
import { ARCHIVE, isIgnoredName } from './locations';

/** Far above real use. It also ends a walk through folders that link to each other. */
const MOST_ENTRIES = 20_000;
const DEEPEST = 20;

export interface Entry {
  readonly folder: string;
  readonly name: string;
  readonly path: string;
  readonly kind: 'file' | 'folder';
}

/** The files that a bundle's author wrote, by path. Without a usable manifest, no name leads to any. */
export function listFiles({ location, bundle }: Reading): BundleFile[] {
  // Open a folder afresh, since the version in use may be an earlier one. An archive is in memory already.
  const tree = bundle && ARCHIVE.test(location) ? bundle.descriptors.tree : openTree(location);
  return entriesOf(tree)
    .filter(({ kind }) => kind === 'file')
    .map(({ path }) => ({ path, file: tree.describe(path), names: bundle ? namesOf(bundle, path) : [] }))
    .sort((a, b) => compareText(a.path, b.path));
}

/** The files and folders that a bundle's author made, the shallowest first. Libraries and litter are left out. */
export function entriesOf(tree: Tree): Entry[] {
  const entries: Entry[] = [];
  const folders = [''];
  for (const folder of folders) {
    for (const [name, kind] of tree.list(folder)) {
      if (isIgnoredName(name) || name === 'node_modules') continue;
      const path = folder ? `${folder}/${name}` : name;
      if (entries.push({ folder, name, path, kind }) === MOST_ENTRIES) return entries;
      if (kind === 'folder' && path.split('/').length <= DEEPEST) folders.push(path);
    }
  }
  return entries;
}
