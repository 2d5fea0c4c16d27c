/** A `module` and a `require` like Node's, which load into one run of a bundle. */
import NodeModule from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Definition, type Importer, kindOf, type Linkage, type Module } from '../../host/definitions';
import { moduleNotFound } from '../../util/specifiers';
import { ancestorsOf, isBuiltIntoMain } from './resolve';
import type { Settings } from './settings';
import { ownedThreads } from './threads';

interface Surroundings {
  readonly linkage: Linkage;
  readonly settings: Settings;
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
  const importModule = async (specifier: string): Promise<Module> => {
    const exports = replacementOf(specifier, surroundings);
    return exports ? { exports } : surroundings.linkage.import(importer, specifier);
  };
  return { module, require, importModule };
}

function createRequire(from: string | URL, surroundings: Surroundings): NodeJS.Require {
  const path = String(from).startsWith('file:') ? fileURLToPath(from) : String(from);
  return requireFor(surroundings.importerAt(/[/\\]$/.test(path) ? join(path, 'index.js') : path), surroundings);
}

function requireFor(importer: Requirer, surroundings: Surroundings): NodeJS.Require {
  const { linkage, importerAt } = surroundings;
  const load = (specifier: string): unknown => {
    if (typeof specifier !== 'string') throw new TypeError(`require() takes a string, not ${typeof specifier}`);
    return replacementOf(specifier, surroundings) ?? linkage.require(importer, specifier, kindOf(importer, specifier));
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

function replacementOf(specifier: string, surroundings: Surroundings): object | undefined {
  const name = specifier.replace(/^node:/, '');
  if (!Object.hasOwn(REPLACED, name)) return undefined;
  const made = replacements.get(surroundings.linkage) ?? new Map<string, object>();
  replacements.set(surroundings.linkage, made);
  if (!made.has(name)) made.set(name, REPLACED[name]!(surroundings));
  return made.get(name);
}

function pathsOf(file: string): string[] {
  const folders = [...ancestorsOf(dirname(file))].filter((folder) => !folder.endsWith('node_modules'));
  return folders.map((folder) => join(folder, 'node_modules'));
}
