import type { ModuleAddress, Unit } from '../protocol';
import type { Scope } from './scope';

/** What an import means: a file of the same bundle, or, for `true`, a package that is imported only on demand. */
type Links = Readonly<Record<string, string | true>>;

interface Module {
  exports: unknown;
}

type Factory = (module: Module, require: (specifier: string) => unknown, globals: object) => void;

/** What a compiled script hands over, by module id. */
export type Definitions = Readonly<Record<string, readonly [Links, Factory]>>;

/** How a bundle's modules reach what lies outside the bundle. */
export interface Outside {
  readonly globals: object;
  requireFrom(address: ModuleAddress): unknown;
  importPackage(name: string): Promise<unknown>;
  provide(specifier: string, importer: string): unknown;
}

/**
 * One bundle's modules in one process, each evaluated once. They are plain functions and not ES modules, which no
 * JavaScript engine ever frees.
 */
export class Modules {
  private readonly scripts = new Map<string, Promise<void>>();
  private readonly definitions = new Map<string, Definitions[string]>();
  private readonly instances = new Map<string, Module>();
  private readonly packages = new Map<string, ModuleAddress | string>();

  constructor(
    private readonly scope: Scope,
    private readonly outside: Outside,
  ) {}

  add(unit: Unit, define: (unit: Unit) => Promise<Definitions>): Promise<void> {
    for (const [name, address] of Object.entries(unit.packages)) this.packages.set(name, address);
    let added = this.scripts.get(unit.script);
    if (!added) {
      added = define(unit).then((definitions) => {
        for (const [id, definition] of Object.entries(definitions)) this.definitions.set(id, definition);
      });
      added.catch(() => this.scripts.delete(unit.script));
      this.scripts.set(unit.script, added);
    }
    return added;
  }

  require(id: string): unknown {
    const known = this.instances.get(id);
    if (known) return known.exports;
    const definition = this.definitions.get(id);
    if (!definition) throw new Error(`${id} was imported before it was loaded`);
    const [links, factory] = definition;
    const module: Module = { exports: {} };
    this.instances.set(id, module);
    try {
      this.scope.enter(() => factory(module, (name) => this.follow(id, links, name), this.outside.globals));
    } catch (error) {
      this.instances.delete(id);
      throw error;
    }
    this.scope.own({ kind: 'module', name: id });
    return module.exports;
  }

  private follow(importer: string, links: Links, specifier: string): unknown {
    const link = Object.hasOwn(links, specifier) ? links[specifier] : undefined;
    if (typeof link === 'string') return this.require(link);
    if (link) {
      // `import()` is compiled to a promise of `require()`, which takes on a thenable's result.
      const loading = this.outside.importPackage(specifier);
      // oxlint-disable-next-line unicorn/no-thenable
      return { then: loading.then.bind(loading) };
    }
    const address = this.packages.get(specifier);
    if (typeof address === 'string') throw new Error(address);
    return address ? this.outside.requireFrom(address) : this.outside.provide(specifier, importer);
  }
}
