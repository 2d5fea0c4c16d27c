/** Which of a bundle's files are shipped, and where each goes. What is shipped has no links. */
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, posix } from 'node:path';
import { isIgnoredName } from '../kernel/bundles';
import { dependsOnTsconfig } from '../kernel/compiler/tsconfig';
import { isInside } from '../kernel/paths';
import { compareText } from '../util/text';
import { CommandError } from './command';
import { findPackageFolder, readPackageJson } from './npm';

export interface ShippedFile {
  /** From the root, with `/`. */
  readonly path: string;
  readonly source: string;
  readonly size: number;
  readonly isExecutable: boolean;
}

const IN_LIBRARIES = /(^|\/)node_modules(\/|$)/;
const LIBRARY = /(^|\/)node_modules\/(@[^/]+\/[^/]+|[^@/][^/]*)$/;
/**
 * Hidden folders in which tools keep their own files. That includes pnpm's store: the parts of it that are needed are
 * reached through links.
 */
const OF_TOOLS =
  /^\.(bin|cache|pnpm|store|bun|deno|yarn|ignored|vite(-temp)?|tmp|turbo|git|github|hg|svn|idea|vscode|husky|penumbra)$/;
/** Other hidden files, such as .env and .npmrc, can hold secrets. */
const HIDDEN_CODE = /^\.(?!_|package-lock|pnpm-|modules\.).*\.([cm]?js|json|node|wasm)$/;
const PROVIDED = ['react', 'react-dom', 'electron', 'penumbra-rcp'];
const DEEPEST_NESTING = 12;

/**
 * The files below `folder` in a fixed order, without what tools and editors leave there, and without the libraries named
 * in `unused`. A link is replaced by its target. Each library then finds the same dependencies as it did before.
 */
export function listShipped(folder: string, unused: readonly string[] = []): ShippedFile[] {
  const root = realpathSync(folder);
  /** The real folder of each library, by its path in what is shipped. */
  const libraries = new Map<string, string>();

  const walk = (prefix: string, above: readonly string[]): ShippedFile[] =>
    readdirSync(above.at(-1)!)
      .sort(compareText)
      .flatMap((name) => {
        const [path, file] = [prefix + name, join(above.at(-1)!, name)];
        if (isLitter(path, file) || (path === 'tsconfig.json' && !dependsOnTsconfig(root))) return [];
        if (unused.some((library) => path === `node_modules/${library}`)) return [];
        const refuse = (fault: string): CommandError => new CommandError(`${join(folder, path)} ${fault}`);
        if (!existsSync(file)) {
          throw refuse(name.includes('\ufffd') ? 'has a name that is not UTF-8. Rename it.' : 'is a broken link.');
        }
        const source = realpathSync(file);
        // `npm link` and `npm install ../library` make links, which the compiler follows too.
        if (!isInside(root, source) && !IN_LIBRARIES.test(path)) {
          throw refuse('is a link that leads outside the bundle. Copy its target in.');
        }
        const stats = statSync(source);
        const isLibrary = stats.isDirectory() && LIBRARY.test(path);
        if (above.includes(source)) {
          // Two libraries need each other. The outer one need not be copied again, since Node finds it from here.
          if (isLibrary && source !== root) return [];
          throw refuse('is a link that leads in a circle.');
        }
        if (isLibrary) libraries.set(path, source);
        if (stats.isDirectory()) return walk(`${path}/`, [...above, source]);
        return stats.isFile() ? { path, source, size: stats.size, isExecutable: (stats.mode & 0o100) !== 0 } : [];
      });

  const parts = [walk('', [root])];
  const isWanted = (name: string): boolean => !unused.includes(name) && !PROVIDED.includes(name);
  const place = (path: string, source: string): void => {
    if (path.split('node_modules').length > DEEPEST_NESTING) {
      throw new CommandError(`${source} cannot be shipped without links: versions of it need each other in a circle.`);
    }
    libraries.set(path, source);
    parts.push(walk(`${path}/`, [source]));
  };
  // pnpm offers these to all libraries, for the sake of those that use a package without naming it.
  const store = join(root, 'node_modules', '.pnpm');
  for (const name of packagesIn(join(store, 'node_modules'))) {
    const source = findPackageFolder(name, store);
    if (source && isWanted(name) && !libraries.has(`node_modules/${name}`)) place(`node_modules/${name}`, source);
  }
  // The loop also reaches the libraries that it adds.
  for (const [path, source] of libraries) {
    for (const [name, needed] of dependenciesOf(source, root)) {
      if (!isWanted(name)) continue;
      const found = findAmong(libraries, name, path);
      if (found !== needed) place(`${found ? `${path}/` : ''}node_modules/${name}`, needed);
    }
  }
  return parts.flat();
}

/** A library may keep generated code under a hidden name, as Prisma does in node_modules/.prisma. */
function isLitter(path: string, file: string): boolean {
  const name = basename(file);
  if (!name.startsWith('.') || !IN_LIBRARIES.test(path)) return isIgnoredName(name);
  return statSync(file, { throwIfNoEntry: false })?.isDirectory() ? OF_TOOLS.test(name) : !HIDDEN_CODE.test(name);
}

/** The real folders of what a library needs, as it finds them from its own real folder. */
function dependenciesOf(library: string, root: string): [name: string, folder: string][] {
  const { dependencies, optionalDependencies, peerDependencies = {} } = readPackageJson(library);
  const declared = Object.keys({ ...dependencies, ...optionalDependencies });
  const names = [...declared, ...Object.keys(peerDependencies), ...generatedBeside(library)];
  const hasMoved = !isInside(root, library) || /[/\\]node_modules[/\\]\./.test(library.slice(root.length));
  return [...new Set(names)].flatMap((name): [string, string][] => {
    const folder = findPackageFolder(name, library);
    // A peer dependency that is found only outside the bundle is probably one of the project's tools, such as
    // TypeScript.
    return folder && (hasMoved || declared.includes(name) || isInside(root, folder)) ? [[name, folder]] : [];
  });
}

/** The hidden folders beside a library, in which it may keep generated code. */
function generatedBeside(library: string): string[] {
  const modules = basename(dirname(library)).startsWith('@') ? dirname(dirname(library)) : dirname(library);
  if (basename(modules) !== 'node_modules') return [];
  return readdirSync(modules, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name.startsWith('.') && !OF_TOOLS.test(entry.name))
    .map(({ name }) => name)
    .sort(compareText);
}

function packagesIn(modules: string): string[] {
  const names = existsSync(modules) ? readdirSync(modules).filter((name) => !name.startsWith('.')) : [];
  return names
    .sort(compareText)
    .flatMap((name) =>
      name.startsWith('@') ? readdirSync(join(modules, name)).map((inner) => `${name}/${inner}`) : name,
    );
}

/** Node's search for a package, in what is shipped. */
function findAmong(libraries: ReadonlyMap<string, string>, name: string, from: string): string | undefined {
  const found = libraries.get(posix.join(from, 'node_modules', name));
  return found ?? (from === '.' ? undefined : findAmong(libraries, name, posix.dirname(from)));
}
