/** The settings of one compilation: everything that it depends on, apart from the sources. */
import { existsSync, realpathSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { ancestorsOf } from '../../node-host/modules/resolve';
import type { Settings } from '../../node-host/modules/settings';
import { libraryOf } from '../../util/specifiers';
import { locate, type Tree } from '../bundles/files';
import { importedPackages } from '../bundles/libraries';
import { MANIFEST } from '../bundles/missing-manifest';
import { type Manifest, parseManifest } from '../descriptors/manifest';
import { installationOf } from '../installation';
import { isInside } from '../paths';
import type { Diagnostic, Target } from './program';
import { readTsconfig } from './tsconfig';

/** What holds for every file of a bundle. */
export interface Project extends Settings {
  /** Whether libraries may also come from the folders above the bundle. */
  readonly sharesLibraries: boolean;
  /** The packages that it takes from other bundles, even if it has a library of that name. */
  readonly imported: readonly string[];
  readonly exported: readonly string[];
  /** What is wrong with its tsconfig.json. */
  readonly warnings: readonly Diagnostic[];
}

export interface Job extends Project {
  readonly path: string;
  readonly side: Target;
}

/** In the URL of a file that lies outside its bundle's folder, this comes before the file's whole path. */
export const LINKED = '@linked/';

export function readProject(tree: Tree, root: string, cache: string, installation: string): Project {
  const { requirements = [], exports = [] } = readManifest(tree) ?? {};
  return {
    root,
    cache,
    threadScript: join(installation, 'out', 'main', 'thread.js'),
    ...readTsconfig(root),
    // The libraries that the platform's bundles use are installed with Penumbra itself.
    sharesLibraries: installationOf(root) !== undefined,
    imported: importedPackages({ requirements, exports }),
    exported: exports.map(({ name }) => name),
  };
}

/** The last good version of a bundle goes on compiling while the manifest on disk is broken. */
function readManifest(tree: Tree): Manifest | undefined {
  try {
    return parseManifest(tree.readDescriptor(locate(tree, MANIFEST) ?? MANIFEST), []);
  } catch {
    return undefined;
  }
}

/** The real folder of an npm package, looked for as Node does, but not above the bundle. */
export function findLibrary(project: Project, from: string, specifier: string): string | undefined {
  const name = libraryOf(specifier);
  if (project.imported.includes(name) || project.imported.includes(specifier)) return undefined;
  for (const folder of ancestorsOf(from)) {
    const candidate = join(folder, 'node_modules', name);
    if (existsSync(candidate)) return realpathSync(candidate);
    if (folder === project.root && !project.sharesLibraries) break;
  }
  return undefined;
}

/** From the bundle's root, with `/`. */
export function pathIn(root: string, file: string): string {
  return relative(root, resolve(root, file)).replaceAll(sep, '/');
}

/** A file's URL in the window, from that of the bundle's root. */
export function urlPathOf(root: string, file: string): string {
  const path = isInside(root, file) ? pathIn(root, file) : LINKED + file.replaceAll(sep, '/').replace(/^\//, '');
  return encodeURI(path).replace(/[?#'()]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
}
