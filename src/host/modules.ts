import type { ModuleAddress, Unit } from '../protocol';
import { ignore, isThenable } from '../util/async';
import { libraryOf, moduleNotFound } from '../util/specifiers';
import { withSuggestion } from '../util/suggest';
import type { Definition, Definitions, Importer, ImportKind, Linkage, Module, ModuleScope, Steps } from './definitions';

/** How a bundle's modules reach what lies outside the bundle. */
export interface Outside {
  readonly globals: object;
  modulesOf(run: number): Modules;
  importPackage(name: string): Promise<unknown>;
  provide(specifier: string, importer: string): unknown;
}

/** A module of this bundle or of another. */
interface Place {
  readonly modules: Modules;
  readonly id: string;
  /** The module that imports it. This is absent for a module that a script has defined. */
  readonly importer?: Importer;
}

/** An ES module whose imports are being evaluated. */
interface Frame extends Place {
  readonly definition: Definition;
  readonly module: Module;
  readonly steps: Steps;
  /** The top-level awaits that the rest of its code has to wait for. */
  readonly waits: PromiseLike<unknown>[];
  /** The import that is next, and its module once that has begun. */
  next: number;
  imported?: Module;
}

/** The modules that wait for a top-level await, or have failed in one. */
const unsettled = new WeakMap<Module, Promise<void>>();
/** The exports of ES modules. */
const namespaces = new WeakSet<object>();
const finished = new WeakSet<Module>();

/**
 * One bundle's modules in one process, each evaluated once. They are plain functions and not ES modules, which no
 * JavaScript engine ever frees.
 */
export class Modules implements Linkage {
  readonly cache: Record<string, Module | undefined> = Object.create(null);
  private readonly scripts = new Map<string, Promise<Definitions>>();
  private readonly definitions = new Map<string, Definition>();
  private readonly packages = new Map<string, ModuleAddress | string>();

  constructor(
    readonly scope: ModuleScope,
    private readonly outside: Outside,
  ) {}

  get globals(): object {
    return this.outside.globals;
  }

  async add(unit: Unit, define: (unit: Unit) => Promise<Definitions>): Promise<void> {
    for (const [name, address] of Object.entries(unit.packages)) this.packages.set(name, address);
    let added = this.scripts.get(unit.script);
    if (!added) {
      added = define(unit).then((definitions) => {
        for (const definition of definitions) this.definitions.set(definition.id, definition);
        return definitions;
      });
      added.catch(() => this.scripts.delete(unit.script));
      this.scripts.set(unit.script, added);
    }
    await added;
  }

  /** Evaluates a module that a script has defined, with all that it imports. */
  async load(address: ModuleAddress): Promise<Module> {
    const module = Modules.evaluate(this.placeOf(address, 'import'));
    await unsettled.get(module);
    return module;
  }

  require(importer: Importer, specifier: string, kind: ImportKind): unknown {
    const place = this.find(importer, specifier, kind);
    if (!place) return this.provide(importer, specifier);
    const module = Modules.evaluate(place);
    if (kind === 'import') return module.exports;
    if (!unsettled.has(module)) return requiredValueOf(module.exports);
    const message = `${place.id} uses top-level await, so it cannot be loaded with require(). Use import.`;
    throw Object.assign(new Error(message), { code: 'ERR_REQUIRE_ASYNC_MODULE' });
  }

  async import(importer: Importer, specifier: string): Promise<Module> {
    await Promise.resolve();
    const place = this.find(importer, specifier, 'import');
    if (place) {
      const module = Modules.evaluate(place);
      await unsettled.get(module);
      return module;
    }
    try {
      return { exports: this.provide(importer, specifier) };
    } catch (error) {
      if ((error as { code?: string }).code !== 'MODULE_NOT_FOUND') throw error;
      return { exports: await this.outside.importPackage(specifier) };
    }
  }

  resolve(importer: Importer, specifier: string, kind: ImportKind): string | undefined {
    return this.find(importer, specifier, kind)?.id;
  }

  isNamespace(exports: unknown): boolean {
    return namespaces.has(exports as object);
  }

  /** Follows imports with a stack of its own, since a chain of them can be longer than the engine's stack. */
  private static evaluate(root: Place): Module {
    const stack: Frame[] = [];
    try {
      const module = root.modules.begin(root, stack);
      for (let frame = stack.at(-1); frame; frame = stack.at(-1)) frame.modules.advance(frame, stack);
      return module;
    } catch (error) {
      for (const { modules, id } of stack) delete modules.cache[id];
      throw error;
    }
  }

  /** Runs a CommonJS module whole. An ES module runs up to its first import, and joins the stack. */
  protected begin(place: Place, stack: Frame[]): Module {
    const { id, importer } = place;
    const known = this.cache[id];
    if (known) return known;
    const definition = this.definitions.get(id) ?? importer?.read?.(id);
    if (!definition) throw new Error(`${id} was imported before it was loaded`);
    const { module, run } = definition.instantiate(this, importer && this.cache[importer.id]);
    this.cache[id] = module;
    try {
      const steps = this.scope.enter(run) as Steps;
      if (definition.imports) {
        const first = this.scope.enter(() => steps.next());
        stack.push({ ...place, definition, module, steps, waits: isThenable(first) ? [first] : [], next: 0 });
      } else this.finish(id, module);
    } catch (error) {
      delete this.cache[id];
      throw error;
    }
    return module;
  }

  /** Deals with a module's next import, and runs its code up to the one after that. */
  protected advance(frame: Frame, stack: Frame[]): void {
    const { id, definition, module, steps, waits } = frame;
    const [specifier, names = []] = definition.imports?.[frame.next] ?? [];
    if (Object(module.exports) === module.exports) namespaces.add(module.exports as object);
    if (specifier === undefined) {
      stack.pop();
      if (waits.length === 0) return this.finish(id, module);
      const settled = this.scope.enter(() => this.resume(frame));
      settled.catch(ignore);
      unsettled.set(module, settled);
      return;
    }
    const place = frame.imported ? undefined : this.find(definition, specifier, 'import');
    const imported = (frame.imported ??= place?.modules.begin(place, stack));
    if (stack.at(-1) !== frame) return;
    const wait = imported && unsettled.get(imported);
    if (wait) waits.push(wait);
    else if (imported && finished.has(imported)) checkNames(id, specifier, names, imported.exports);
    frame.next++;
    frame.imported = undefined;
    if (waits.length === 0) this.scope.enter(() => steps.next());
  }

  private async resume({ id, module, steps, waits }: Frame): Promise<void> {
    await Promise.all(waits);
    for (let done = false; !done;) {
      if (this.scope.state === 'closed') throw new Error(`${id} was still loading when its bundle stopped`);
      done = (await steps.next()).done === true;
    }
    namespaces.add(module.exports as object);
    unsettled.delete(module);
    this.finish(id, module);
  }

  private finish(id: string, module: Module): void {
    module.loaded = true;
    finished.add(module);
    if (!/[/\\]node_modules[/\\]/.test(id)) this.scope.own({ kind: 'module', name: id });
  }

  private find(importer: Importer, specifier: string, kind: ImportKind): Place | undefined {
    const address = this.packages.get(specifier) ?? this.subpathOf(specifier);
    if (typeof address === 'object') return this.outside.modulesOf(address.run).placeOf(address, kind);
    const id = importer.resolve(specifier, kind);
    return id === undefined ? undefined : { modules: this, id, importer };
  }

  /** A part of a library that another bundle exports, and that is asked for only now. */
  private subpathOf(specifier: string): ModuleAddress | undefined {
    const address = this.packages.get(libraryOf(specifier));
    return typeof address === 'object' && address.specifier ? { ...address, specifier } : undefined;
  }

  private placeOf({ module, specifier }: ModuleAddress, kind: ImportKind): Place {
    if (specifier === undefined) return { modules: this, id: module };
    const importer = this.definitions.get(module);
    const id = importer?.resolve(specifier, kind);
    if (id !== undefined) return { modules: this, id, importer };
    throw moduleNotFound(`${specifier} is no entry point of the library that ${this.scope.owner.id} exports`);
  }

  private provide({ id }: Importer, specifier: string): unknown {
    const refusal = this.packages.get(specifier);
    if (typeof refusal === 'string') throw moduleNotFound(refusal);
    return this.outside.provide(specifier, id);
  }
}

/** An ES module says what `require` is to give by exporting it under the name `module.exports`. */
function requiredValueOf(exports: unknown): unknown {
  const isChosen = namespaces.has(exports as object) && 'module.exports' in (exports as object);
  return isChosen ? (exports as Record<string, unknown>)['module.exports'] : exports;
}

/** A name that an ES module lacks would otherwise be `undefined` without a word. */
function checkNames(importer: string, specifier: string, names: readonly string[], exports: unknown): void {
  const missing = namespaces.has(exports as object) && names.find((name) => !(name in (exports as object)));
  if (!missing) return;
  const message = `${specifier} does not export "${missing}", which ${importer} imports.`;
  throw new SyntaxError(withSuggestion(message, missing, Object.keys(exports as object)));
}
