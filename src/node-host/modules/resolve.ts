/**
 * Finds the file that a specifier means, by Node's rules and TypeScript's. Node's own resolver will not do: it answers
 * for `import` only asynchronously, and never reads a package.json again once a library has been updated.
 */
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ImportKind } from '../../host/definitions';
import { libraryOf } from '../../util/specifiers';

export interface PackageJson {
  readonly name?: string;
  readonly type?: string;
  readonly main?: unknown;
  readonly exports?: unknown;
  readonly imports?: unknown;
}

/** The `paths` of a tsconfig.json, made absolute. */
export type Aliases = Readonly<Record<string, readonly string[]>>;

const EXTENSIONS = ['.js', '.json', '.node', '.ts', '.tsx', '.jsx', '.mjs', '.cjs'];

/** What the main process has without any file. Every `node:` name counts, since Electron's Node may be the newer. */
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
        this.manifests.set(folder, JSON.parse(readFileSync(file, 'utf8').replace(/^\ufeff/, '')) as PackageJson);
      } catch (error) {
        throw new SyntaxError(`${file} cannot be read: ${(error as Error).message}`, { cause: error });
      }
    }
    return this.manifests.get(folder);
  }

  private find(specifier: string, folder: string, kind: ImportKind): string | undefined {
    if (specifier.startsWith('file:')) return this.findPath(fileURLToPath(specifier));
    if (isPath(specifier)) return this.findPath(resolve(folder, specifier), /(^|\/)\.{0,2}$/.test(specifier));
    const alias = this.findAlias(specifier, folder);
    if (alias) return alias;
    const [home = folder, own] = this.scopeOf(folder) ?? [];
    if (specifier.startsWith('#')) {
      const target = choose(own?.imports, specifier, kind);
      return target && (isBuiltIntoMain(target) ? undefined : this.find(target, home, kind));
    }
    const name = libraryOf(specifier);
    if (own?.name === name && own.exports) return this.findExport(home, specifier, kind);
    for (const parent of ancestorsOf(folder)) {
      const library = join(parent, 'node_modules', name);
      if (this.manifestIn(library)?.exports) return this.findExport(library, specifier, kind);
      const file = this.findPath(join(parent, 'node_modules', specifier), specifier.endsWith('/'));
      if (file) return file;
    }
    return undefined;
  }

  private findExport(library: string, specifier: string, kind: ImportKind): string | undefined {
    const subpath = `.${specifier.slice(libraryOf(specifier).length)}`;
    const table = subpathsOf(this.manifestIn(library)?.exports);
    // ES modules can be required here, so a library that has only those is no obstacle.
    const target = choose(table, subpath, kind) ?? choose(table, subpath, kind === 'import' ? 'require' : 'import');
    if (target) return [join(library, target)].find(isFile);
    const message = `Package subpath '${subpath}' is not defined by "exports" in ${join(library, 'package.json')}`;
    throw Object.assign(new Error(message), { code: 'ERR_PACKAGE_PATH_NOT_EXPORTED' });
  }

  private findPath(path: string, isFolder = false): string | undefined {
    const file = isFolder ? undefined : findFile(path);
    if (file) return file;
    const main = this.manifestIn(path)?.main;
    const starts = typeof main === 'string' ? [join(path, main), join(path, main, 'index')] : [];
    return [...starts, join(path, 'index')].map(findFile).find(Boolean);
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

/** The `exports` of a package.json by subpath, also where they are written for the root alone. */
export function subpathsOf(exports: unknown): Readonly<Record<string, unknown>> {
  const isTable = typeof exports === 'object' && Object.keys(exports ?? {})[0]?.startsWith('.');
  return isTable ? (exports as Record<string, unknown>) : { '.': exports };
}

/** The first target of an entry of `exports` or `imports` whose conditions are met. */
export function targetOf(entry: unknown, conditions: readonly string[]): string | null | undefined {
  if (typeof entry !== 'object' || entry === null) return entry as string | null | undefined;
  for (const [condition, inner] of Object.entries(entry)) {
    const target = Array.isArray(entry) || conditions.includes(condition) ? targetOf(inner, conditions) : undefined;
    if (target !== undefined) return target;
  }
  return undefined;
}

function choose(table: unknown, key: string, kind: ImportKind): string | undefined {
  const [entry, star = ''] = match((table ?? {}) as Record<string, unknown>, key);
  return targetOf(entry, ['node', 'node-addons', kind, 'default'])?.replaceAll('*', () => star);
}

/** The entry for a key, or that of the closest pattern, with what its `*` stands for. */
function match<Entry>(table: Readonly<Record<string, Entry>>, key: string): [Entry?, string?] {
  if (Object.hasOwn(table, key)) return [table[key]];
  const patterns = Object.keys(table).filter((pattern) => pattern.includes('*'));
  for (const pattern of patterns.sort((a, b) => b.indexOf('*') - a.indexOf('*') || b.length - a.length)) {
    const [start = '', end = ''] = pattern.split('*');
    if (key.length >= pattern.length && key.startsWith(start) && key.endsWith(end)) {
      return [table[pattern], key.slice(start.length, key.length - end.length)];
    }
  }
  return [];
}

function findFile(path: string): string | undefined {
  const typed = /\.[cm]?js$/.test(path) ? [path.replace(/js$/, 'ts'), path.replace(/js$/, 'tsx')] : [];
  return [path, ...EXTENSIONS.map((extension) => path + extension), ...typed].find(isFile);
}

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() === true;
  } catch {
    return false;
  }
}
