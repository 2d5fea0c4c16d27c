import type { BundleRecord, CodeRequest, CodeServices, Elsewhere, LoadPlan } from '../protocol';
import { namedError } from '../util/errors';
import type { Api } from './api-types';
import type { Engine } from './environment';
import { Modules } from './modules';
import { Scope, type Supervisor } from './scope';

/** A bundle whose code is in use in this host. */
export interface LoadedBundle {
  readonly scope: Scope;
  readonly modules: Modules;
  readonly api: Api;
}

export interface Loaded {
  readonly scope: Scope;
  readonly exported: unknown;
}

interface Dependencies {
  readonly kernel: Pick<CodeServices, 'plan'>;
  readonly engine: Engine;
  readonly supervisor: Supervisor;
  /** The bundles in the registry, by run. */
  readonly bundles: ReadonlyMap<number, BundleRecord>;
  apiFor(scope: Scope, version: string): Api;
}

/** Loads bundles' code in one host, and keeps a scope of what each bundle owns there. */
export class BundleLoader {
  private readonly loaded = new Map<number, LoadedBundle>();

  constructor(private readonly deps: Dependencies) {}

  find(run: number): LoadedBundle | undefined {
    return this.loaded.get(run);
  }

  /** Gives the loaded bundle of a run, and sets it up on the first call. */
  get(run: number): LoadedBundle {
    let bundle = this.loaded.get(run);
    if (bundle) return bundle;
    const { bundles, engine, supervisor, apiFor } = this.deps;
    const record = bundles.get(run);
    if (!record) throw namedError('Stopped', 'The bundle has stopped');
    const scope = new Scope({ run, id: record.id }, supervisor);
    const api = apiFor(scope, record.version);
    const apiModule = { __esModule: true, ...api };
    const modules = new Modules(scope, {
      globals: engine.globalsFor(scope),
      modulesOf: (exporter) => this.get(exporter).modules,
      importPackage: async (packageName) => (await this.loadHere(run, { packageName })).exported,
      provide: (name, importer) => (name === 'penumbra-rcp' ? apiModule : engine.provide(scope, name, importer)),
    });
    bundle = { scope, modules, api };
    this.loaded.set(run, bundle);
    return bundle;
  }

  /** Loads a class if it belongs to this host. Otherwise, it says which host the class belongs to. */
  async load(run: number, request: CodeRequest, here = false): Promise<Loaded | Elsewhere> {
    const plan = await this.deps.kernel.plan(run, request, here);
    return 'host' in plan ? plan : this.evaluate(plan);
  }

  async loadHere(run: number, request: CodeRequest): Promise<Loaded> {
    const loaded = await this.load(run, request, true);
    if ('scope' in loaded) return loaded;
    const place = loaded.host === 'window' ? 'the window' : 'the main side';
    throw new Error(`${Object.values(request).join()} belongs to ${place}, so it cannot be loaded here`);
  }

  async evaluate({ entry, exportName, units }: LoadPlan): Promise<Loaded> {
    await Promise.all(units.map((unit) => this.get(unit.run).modules.add(unit, this.deps.engine.define)));
    const { scope, modules } = this.get(entry.run);
    if (scope.state === 'closed') throw namedError('Stopped', `${scope.owner.id} has stopped`);
    const exports = (await modules.load(entry)).exports as Record<string, unknown> | undefined;
    if (exportName === undefined) return { scope, exported: exports };
    const exported = typeof exports === 'function' ? exports : (exports?.[exportName] ?? exports?.default);
    if (exported === undefined) throw new Error(`${entry.module} exports neither ${exportName} nor a default`);
    return { scope, exported };
  }

  /** Releases all that a bundle owns here. Nothing of it can be loaded afterwards. */
  async release(run: number): Promise<void> {
    await this.loaded.get(run)?.scope.close();
    if (!this.deps.bundles.has(run)) this.loaded.delete(run);
  }
}
