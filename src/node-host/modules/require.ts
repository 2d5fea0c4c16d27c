/** A `module` and a `require` like Node's, which load into one run of a bundle. */
import NodeModule from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Definition, type Importer, kindOf, type Linkage, type Module } from '../../host/definitions';
import { messageOf } from '../../util/errors';
import { moduleNotFound } from '../../util/specifiers';
import { programsWanted } from '../programs';
import { isBuiltIntoMain, libraryFoldersOf, type Resolver } from './resolve';
import type { Settings } from './settings';
import { ownedThreads } from './threads';

interface Surroundings {
  readonly linkage: Linkage;
  readonly settings: Settings;
  readonly resolver: Pick<Resolver, 'builtInFor'>;
  importerAt(file: string): Importer;
}

interface Made {
  readonly module: Module;
  readonly require: NodeJS.Require;
  importModule(specifier: string): Promise<Module>;
}

type Requirer = Importer & Pick<Definition, 'imports'>;

/** The modules of Node's in which a bundle finds versions of its own. */
const REPLACED: Readonly<Record<string, (surroundings: Surroundings) => object>> = {
  module: (surroundings) =>
    new Proxy(NodeModule, {
      get: (target, key, proxy) => {
        if (key === 'createRequire') return (from: string | URL) => createRequire(from, surroundings);
        return key === 'Module' ? proxy : Reflect.get(target, key);
      },
    }),
  worker_threads: ({ linkage, settings }) => ownedThreads(linkage.scope, settings),
};

const replacements = new WeakMap<Linkage, Map<string, object>>();

export function createModule(importer: Requirer, surroundings: Surroundings, parent?: object): Made {
  const require = requireFor(importer, surroundings);
  const module = new NodeModule(importer.id, parent as NodeModule | undefined);
  Object.assign(module, { filename: importer.id, paths: pathsOf(importer.id), require });
  const importModule = async (asked: string): Promise<Module> => {
    const specifier = surroundings.resolver.builtInFor(asked, dirname(importer.id), 'import') ?? asked;
    const exports = replacementOf(specifier, surroundings);
    if (exports) return { exports };
    return surroundings.linkage.import(importer, specifier).catch((error) => {
      throw withNodeCode(error, importer, specifier, surroundings);
    });
  };
  return { module, require, importModule };
}

function createRequire(from: string | URL, surroundings: Surroundings): NodeJS.Require {
  const path = String(from).startsWith('file:') ? fileURLToPath(from) : String(from);
  return requireFor(surroundings.importerAt(/[/\\]$/.test(path) ? join(path, 'index.js') : path), surroundings);
}

function requireFor(importer: Requirer, surroundings: Surroundings): NodeJS.Require {
  const { linkage, resolver, importerAt } = surroundings;
  const load = (asked: string): unknown => {
    if (typeof asked !== 'string') throw new TypeError(`require() takes a string, not ${typeof asked}`);
    const kind = kindOf(importer, asked);
    const specifier = resolver.builtInFor(asked, dirname(importer.id), kind) ?? asked;
    try {
      return replacementOf(specifier, surroundings) ?? linkage.require(importer, specifier, kind);
    } catch (error) {
      throw kind === 'import' ? withNodeCode(error, importer, specifier, surroundings) : error;
    }
  };
  const find = (specifier: string, { paths }: NodeJS.RequireResolveOptions = {}): string => {
    if (isBuiltIntoMain(specifier)) return specifier;
    for (const from of paths?.map((folder) => importerAt(resolve(folder, 'index.js'))) ?? [importer]) {
      const file = linkage.resolve(from, specifier, 'require');
      if (file) return file;
    }
    throw moduleNotFound(`Cannot find module '${specifier}' from ${importer.id}`);
  };
  find.paths = (specifier: string): string[] | null => (isBuiltIntoMain(specifier) ? null : pathsOf(importer.id));
  const { main, extensions } = require;
  return Object.assign(load, { resolve: find, cache: linkage.cache, main, extensions }) as NodeJS.Require;
}

/**
 * Gives a library's failed import Node's error code, by which libraries tell that an optional import is absent. A
 * bundle's own code gets the problem's code instead.
 */
function withNodeCode(error: unknown, importer: Importer, specifier: string, { linkage }: Surroundings): unknown {
  const { code } = (error ?? {}) as { code?: string };
  const isNotFound =
    code === 'MODULE_NOT_FOUND' || (code === 'unknown-package' && importer.id.includes('node_modules'));
  if (!isNotFound || linkage.resolve(importer, specifier, 'import')) return error;
  return moduleNotFound(messageOf(error), 'import');
}

function replacementOf(specifier: string, surroundings: Surroundings): object | undefined {
  const name = specifier.replace(/^node:/, '');
  if (name === 'child_process') programsWanted.emit();
  if (!Object.hasOwn(REPLACED, name)) return undefined;
  const made = replacements.get(surroundings.linkage) ?? new Map<string, object>();
  replacements.set(surroundings.linkage, made);
  if (!made.has(name)) made.set(name, REPLACED[name]!(surroundings));
  return made.get(name);
}

function pathsOf(file: string): string[] {
  return libraryFoldersOf(dirname(file));
}
