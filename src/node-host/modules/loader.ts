/** Runs main-side files as Node would: each under its own name, with a `module`, a `require` and an `import.meta`. */
import { dirname, extname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import {
  type Definition,
  type Definitions,
  type Factory,
  type FileContext,
  type Importer,
  type ImportKind,
  type Linkage,
  runFactory,
} from '../../host/definitions';
import { moduleNotFound } from '../../util/specifiers';
import { loadAddon } from './addons';
import { compileNow, readText, takeAsItIs } from './on-demand';
import { createModule } from './require';
import { isBuiltIntoMain, isPath, Resolver } from './resolve';
import type { CompiledFile, MainScript, Settings } from './settings';
import { mapStacksOf } from './stacks';
import type { Translation } from './translate';

/** Defines the files of a compiled script. */
export function defineScript(script: string): Definitions {
  const { settings, files } = JSON.parse(script) as MainScript;
  const loader = new Loader(settings);
  return files.map((file) => loader.define(file));
}

export class Loader {
  private readonly resolver: Resolver;

  constructor(private readonly settings: Settings) {
    this.resolver = new Resolver(settings.aliases);
  }

  define({ id, links, ...translation }: CompiledFile, factory?: Factory, url?: string): Definition {
    const definition: Definition = {
      ...this.importerAt(id, links),
      imports: translation.imports,
      instantiate: (linkage, parent) => {
        const file = this.contextOf(definition, linkage, parent, url);
        mapStacksOf(id, translation);
        return { module: file.module, run: () => runFactory(factory ?? parse(id, translation), linkage.globals, file) };
      },
    };
    return definition;
  }

  /** Defines a file as it is on disk now. A URL with a query or a fragment stands for a further instance of its file. */
  read(fileOrUrl: string): Definition {
    const url = fileOrUrl.startsWith('file:') ? fileOrUrl : undefined;
    const id = url ? fileURLToPath(url) : fileOrUrl;
    const extension = extname(id).toLowerCase();
    if (extension === '.node') return this.defineValue(id, () => loadAddon(id, this.settings.cache));
    if (extension === '.json') return this.defineValue(id, () => parseJson(id));
    if (extension === '.css') return this.defineValue(id, () => ({}));
    const isModule = this.resolver.isModule(id);
    const plain = isModule ? undefined : takeAsItIs(id, readText(id));
    try {
      if (plain) return this.define({ id, links: {}, ...plain }, parse(id, plain));
    } catch {
      // It has the syntax of an ES module, or an error that the compiler explains better.
    }
    return this.define({ id, links: {}, ...compileNow(this.settings, id, isModule) }, undefined, url);
  }

  private defineValue(id: string, make: () => unknown): Definition {
    return this.define({ id, links: {}, code: '' }, (_globals, file) => () => (file.module.exports = make()));
  }

  private importerAt(id: string, links: CompiledFile['links'] = {}): Importer {
    const known = new Map<string, string>();
    const find = (specifier: string, kind: ImportKind): string | undefined => {
      const file = known.get(kind + specifier) ?? this.idFor(specifier, dirname(id), kind);
      if (file) known.set(kind + specifier, file);
      else if (isPath(specifier)) throw moduleNotFound(`Cannot find module '${specifier}' from ${id}`, kind);
      return file;
    };
    return {
      id,
      read: (file) => this.read(file),
      resolve: (specifier, kind) => {
        if (Object.hasOwn(links, specifier)) return links[specifier] ?? undefined;
        return isBuiltIntoMain(specifier) ? undefined : find(specifier, kind);
      },
    };
  }

  /** As under Node, an ES module is evaluated again for each query that it is imported with, and CommonJS only once. */
  private idFor(specifier: string, folder: string, kind: ImportKind): string | undefined {
    const file = this.resolver.resolve(specifier, folder, kind);
    const suffix = kind === 'import' && /(?<!^)[?#].*/.exec(specifier)?.[0];
    const isInstance =
      file && suffix && !file.includes(suffix) && (this.resolver.isModule(file) || /\.tsx?$/.test(file));
    return isInstance ? pathToFileURL(file).href + suffix : file;
  }

  private contextOf(definition: Definition, linkage: Linkage, parent?: object, ownUrl?: string): FileContext {
    const { id } = definition;
    const surroundings = {
      linkage,
      settings: this.settings,
      resolver: this.resolver,
      importerAt: (file: string) => this.importerAt(file),
    };
    const { module, require, importModule } = createModule(definition, surroundings, parent);
    const url = ownUrl ?? pathToFileURL(id).href;
    const resolve = (specifier: string): string => {
      if (isPath(specifier) || URL.canParse(specifier)) return new URL(specifier, url).href;
      const file = linkage.resolve(definition, specifier, 'import');
      if (file) return file.startsWith('file:') ? file : pathToFileURL(file).href;
      const builtIn = this.resolver.builtInFor(specifier, dirname(id), 'import') ?? specifier;
      if (isBuiltIntoMain(builtIn)) return builtIn.replace(/^(node:)?/, 'node:');
      throw moduleNotFound(`Cannot find module '${specifier}' from ${id}`, 'import');
    };
    return {
      module,
      require,
      __filename: id,
      __dirname: dirname(id),
      meta: { url, filename: id, dirname: dirname(id), resolve },
      import: async (toNamespace, specifier) => toNamespace((await importModule(String(specifier))).exports),
      isNamespace: linkage.isNamespace,
    };
  }
}

/** The source map at the end is for debuggers. */
function parse(id: string, { code, map }: Translation): Factory {
  const sources = map && JSON.stringify({ ...JSON.parse(map), sources: [pathToFileURL(id).href] });
  const comment = sources
    ? `//# sourceMappingURL=data:application/json;base64,${Buffer.from(sources).toString('base64')}`
    : '';
  return runInThisContext(`(${code})\n${comment}`, { filename: id }) as Factory;
}

function parseJson(file: string): unknown {
  try {
    return JSON.parse(readText(file));
  } catch (error) {
    throw new SyntaxError(`${file}: ${(error as Error).message}`, { cause: error });
  }
}
