import type { Problem } from '../../api';
import { fault, listOf, problemIn, START } from '../descriptors/problems';
import { locate, type Tree } from './files';
import { ARCHIVE, isIgnoredName } from './locations';

export const MANIFEST = 'META-INF/MANIFEST.MF';

const MISPLACED = [
  'MANIFEST.MF',
  'META_INF/MANIFEST.MF',
  `${MANIFEST}.txt`,
  'META-INF/MANIFEST.txt',
  'META-INF/MANIFEST',
];

/** Says what a folder or an archive without a manifest seems to be instead. */
export function explainMissingManifest(tree: Tree, name: string): Problem {
  const misplaced = MISPLACED.map((path) => locate(tree, path)).find(Boolean);
  const descriptor = misplaced ?? locate(tree, 'plugin.xml') ?? locate(tree, 'fragment.xml');
  const create = `Add ${MANIFEST} with "Bundle-ManifestVersion: 2", a Bundle-SymbolicName and a Bundle-Version.`;
  if (descriptor) {
    const message = `${name} has ${descriptor} but no ${MANIFEST}, so it is not loaded.`;
    const remedy = misplaced ? `Rename ${misplaced} to ${MANIFEST}.` : create;
    return problemIn(name, tree.describe(descriptor), fault('missing-manifest', START, message, remedy));
  }
  const nested = findNested(tree, '', 2);
  if (nested[0]) {
    const message = `${listOf(nested)} ${nested.length > 1 ? 'are' : 'is'} nested too deep, inside ${name}, and not loaded.`;
    const remedy = 'Move each bundle up, so that it lies directly in the plug-ins folder.';
    const file = locate(tree, `${nested[0]}/${MANIFEST}`) ?? nested[0];
    return problemIn(name, tree.describe(file), fault('nested-bundle', START, message, remedy));
  }
  const message = `${name} has no ${MANIFEST}, so it is not a bundle.`;
  return problemIn(
    name,
    tree.describe(''),
    fault('not-a-bundle', START, message, `${create} Or move it out of the plug-ins folder.`),
  );
}

function findNested(tree: Tree, folder: string, depth: number): string[] {
  return [...tree.list(folder)].flatMap(([name, kind]) => {
    const path = folder ? `${folder}/${name}` : name;
    if (isIgnoredName(name) || name === 'node_modules') return [];
    if (kind === 'file') return ARCHIVE.test(name) ? [path] : [];
    if (locate(tree, `${path}/${MANIFEST}`)) return [path];
    return depth > 1 ? findNested(tree, path, depth - 1) : [];
  });
}
