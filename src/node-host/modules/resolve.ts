/**
 * Finds the file that a specifier means, by Node's rules and TypeScript's. Node's own resolver will not do: it answers
 * for `import` only asynchronously, and never reads a package.json again once a library has been updated.
 */
import { realpathSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { readPatiently } from '../locks';
import type { ImportKind } from '../../host/definitions';
import { libraryOf } from '../../util/specifiers';
import { lookUp, match, nodeError } from './package-map';

export interface PackageJson {
  readonly name?: string;
  readonly type?: string;
  readonly main?: unknown;
  readonly exports?: unknown;
  readonly imports?: unknown;
}

/** The `paths` of a tsconfig.json, made absolute. */
export type Aliases = Readonly<Record<string, readonly string[]>>;

const NODE_EXTENSIONS = ['.js', '.json', '.node'];
const EXTENSIONS = [...NODE_EXTENSIONS, '.ts', '.tsx', '.jsx', '.mjs', '.cjs'];

/**
 * Whether the specifier names a module that is built into the main process. Every `node:` name counts, since Electron's
 * Node may be newer than this one.
 */
export function isBuiltIntoMain(specifier: string): boolean {
  return (
    /^(node:|penumbra-rcp$|original-fs$|electron(\/(main|common|utility))?$)/.test(specifier) || isBuiltin(specifier)
  );
}

export function isPath(specifier: string): boolean {
  return /^(\.\.?([/\\]|$)|file:)/.test(specifier) || isAbsolute(specifier);
}

/** Remembers each package.json that it reads, so it should not outlive a run of its bundle. */
export class Resolver {
  private readonly manifests = new Map<string, PackageJson>();

  constructor(private readonly aliases: Aliases = {}) {}

  /** Gives a real path. Throws if the package is there, and does not export what is asked for. */
  resolve(specifier: string, folder: string, kind: ImportKind): string | undefined {
    const file = this.find(specifier, folder, kind);
    return file && realpathSync(file);
  }

  /** Only through tsconfig.json, which does not apply to libraries. */
  findAlias(specifier: string, folder: string): string | undefined {
    const [targets = [], star = ''] = folder.includes('node_modules') ? [] : match(this.aliases, specifier);
    return targets.map((target) => this.findPath(target.replace('*', () => star))).find(Boolean);
  }

  /** Whether Node takes a file for an ES module, going by its name and its package. */
  isModule(file: string): boolean {
    return /\.m[jt]s$/.test(file) || (!/\.c[jt]s$/.test(file) && this.scopeOf(dirname(file))?.[1].type === 'module');
  }

  manifestIn(folder: string): PackageJson | undefined {
    const file = join(folder, 'package.json');
    if (!this.manifests.has(folder) && isFile(file)) {
      try {
        this.manifests.set(
          folder,
          JSON.parse(
            readPatiently(file)
              .toString()
              .replace(/^\ufeff/, ''),
          ) as PackageJson,
        );
      } catch (error) {
        const unread = new SyntaxError(`${file} cannot be read: ${(error as Error).message}`, { cause: error });
        throw Object.assign(unread, { code: 'ERR_INVALID_PACKAGE_CONFIG' });
      }
    }
    return this.manifests.get(folder);
  }

  /** The module of Node's that a package's `imports` give another name, if the specifier is such a name. */
  builtInFor(specifier: string, folder: string, kind: ImportKind): string | undefined {
    if (!specifier.startsWith('#') || this.findAlias(specifier, folder)) return undefined;
    return [this.importTargetOf(specifier, folder, kind)[1]].find(isBuiltIntoMain);
  }

  private find(specifier: string, folder: string, kind: ImportKind): string | undefined {
    if (specifier.startsWith('file:')) return this.findPath(fileURLToPath(specifier));
    if (isPath(specifier)) {
      const isFolder = /(^|\/)\.{0,2}$/.test(specifier);
      // To `import`, a path is a URL. A name that really has a `%`, `?` or `#` in it is found all the same.
      const asUrl = kind === 'import' && /[%?#]/.test(specifier) ? fileAt(specifier, folder) : undefined;
      return asUrl ?? this.findPath(resolve(folder, specifier), isFolder);
    }
    const alias = this.findAlias(specifier, folder);
    if (alias) return alias;
    if (!specifier.startsWith('#')) return this.findInLibrary(specifier, folder, kind);
    const [home, target] = this.importTargetOf(specifier, folder, kind);
    if (isBuiltIntoMain(target)) return undefined;
    return isPath(target)
      ? (fileAt(target, home) ?? this.find(target, home, kind))
      : this.findInLibrary(target, home, kind);
  }

  private importTargetOf(specifier: string, folder: string, kind: ImportKind): [home: string, target: string] {
    if (specifier === '#') throw nodeError('ERR_INVALID_MODULE_SPECIFIER', `'#' is no name for "imports"`);
    const [home = folder, own] = this.scopeOf(folder) ?? [];
    const file = join(home, 'package.json');
    const target = lookUp({ file, field: 'imports', value: own?.imports }, specifier, kind);
    if (target) return [home, target];
    const code = own?.imports || kind === 'import' ? 'ERR_PACKAGE_IMPORT_NOT_DEFINED' : 'MODULE_NOT_FOUND';
    throw nodeError(code, `'${specifier}' is not defined by "imports" in ${file}`);
  }

  private findInLibrary(specifier: string, folder: string, kind: ImportKind): string | undefined {
    const name = libraryOf(specifier);
    const [home = folder, own] = this.scopeOf(folder) ?? [];
    if (own?.name === name && hasExports(own)) return this.findExport(home, specifier, kind);
    for (const modules of libraryFoldersOf(folder)) {
      if (hasExports(this.manifestIn(join(modules, name))))
        return this.findExport(join(modules, name), specifier, kind);
      const path = join(modules, specifier);
      const isImport = kind === 'import';
      const strictly = isImport && (specifier === name ? this.findPath(path, true) : fileAt(`./${specifier}`, modules));
      const file = strictly || this.findPath(path, specifier.endsWith('/'));
      if (file) return file;
    }
    return undefined;
  }

  private findExport(library: string, specifier: string, kind: ImportKind): string | undefined {
    const subpath = `.${specifier.slice(libraryOf(specifier).length)}`;
    const file = join(library, 'package.json');
    const map = { file, field: 'exports', value: this.manifestIn(library)?.exports } as const;
    // Try the other kind's conditions too. ES modules can be required here, so a library that exports only those still
    // loads.
    const target = lookUp(map, subpath, kind) ?? lookUp(map, subpath, kind === 'import' ? 'require' : 'import');
    if (target) return fileAt(target, library);
    throw nodeError(
      'ERR_PACKAGE_PATH_NOT_EXPORTED',
      `Package subpath '${subpath}' is not defined by "exports" in ${file}`,
    );
  }

  /** In a library, whatever Node would find comes first. In a bundle's own code, a file comes before a folder. */
  private findPath(path: string, isFolder = false): string | undefined {
    const tryWith = (extensions: readonly string[]): string | undefined => {
      const withExtension = (stem: string): string[] => extensions.map((extension) => stem + extension);
      const file = isFolder ? undefined : [path, ...withExtension(path)].find(isFile);
      if (file) return file;
      const main = this.manifestIn(path)?.main;
      const start = typeof main === 'string' && main ? resolve(path, main) : undefined;
      const mains = start ? [start, ...withExtension(start), ...withExtension(join(start, 'index'))] : [];
      const typed = isFolder ? [] : typedAs(path);
      return [...typed, ...mains, ...(start ? typedAs(start) : []), ...withExtension(join(path, 'index'))].find(isFile);
    };
    return (path.includes('node_modules') ? tryWith(NODE_EXTENSIONS) : undefined) ?? tryWith(EXTENSIONS);
  }

  private scopeOf(folder: string): [string, PackageJson] | undefined {
    for (const parent of ancestorsOf(folder)) {
      if (parent.endsWith('node_modules')) break;
      const manifest = this.manifestIn(parent);
      if (manifest) return [parent, manifest];
    }
    return undefined;
  }
}

/** The folder itself comes first. */
export function* ancestorsOf(folder: string): Generator<string> {
  for (let parent = folder; ; parent = dirname(parent)) {
    yield parent;
    if (parent === dirname(parent)) return;
  }
}

/** The node_modules folders in which a file of this folder looks, the nearest first. */
export function libraryFoldersOf(folder: string): string[] {
  const parents = [...ancestorsOf(folder)].filter((parent) => basename(parent) !== 'node_modules');
  return parents.map((parent) => join(parent, 'node_modules'));
}

function hasExports(manifest: PackageJson | undefined): boolean {
  return (manifest?.exports ?? null) !== null;
}

/** The file that a relative URL means, without any guess. */
function fileAt(url: string, folder: string): string | undefined {
  try {
    return [fileURLToPath(new URL(url, pathToFileURL(folder + sep)))].find(isFile);
  } catch {
    return undefined;
  }
}

/** TypeScript imports a source under the name of its output. */
function typedAs(path: string): string[] {
  return /\.[cm]?js$/.test(path) ? [path.replace(/js$/, 'ts'), path.replace(/js$/, 'tsx')] : [];
}

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() === true;
  } catch {
    return false;
  }
}
