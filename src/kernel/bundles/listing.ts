import type { BundleFile } from '../../api';
import { compareText } from '../../util/text';
import { namesOf } from '../analysis/sources';
import type { Reading } from '../model';
import { openTree } from '.';
import { ARCHIVE, isIgnoredName } from './locations';

/** Far above real use. It also ends a walk through folders that link to each other. */
const MOST_ENTRIES = 20_000;
const DEEPEST = 20;

/** The files that a bundle's author wrote, by path. Without a usable manifest, no name leads to any. */
export function listFiles({ location, bundle }: Reading): BundleFile[] {
  // Open a folder afresh, since the version in use may be an earlier one. An archive is in memory already.
  const tree = bundle && ARCHIVE.test(location) ? bundle.descriptors.tree : openTree(location);
  const files: BundleFile[] = [];
  const folders = [''];
  for (const folder of folders) {
    for (const [name, kind] of tree.list(folder)) {
      if (isIgnoredName(name) || name === 'node_modules' || files.length + folders.length > MOST_ENTRIES) continue;
      const path = folder ? `${folder}/${name}` : name;
      if (kind === 'file') files.push({ path, file: tree.describe(path), names: bundle ? namesOf(bundle, path) : [] });
      else if (path.split('/').length <= DEEPEST) folders.push(path);
    }
  }
  return files.sort((a, b) => compareText(a.path, b.path));
}
