import type { OwnedResource, Severity } from '../api';
import type { Api } from './api-types';
import { ignore } from '../util/async';
import { Audience } from './broadcast/audience';
import { Emitter } from '../util/emitter';
import { namedError, toErrorData } from '../util/errors';
import { Preferences } from './preferences';
import type { CodeRequest, CreateRequest, LoadPlan, Topic } from '../protocol';
import { Element } from './registry/element';
import { Registry } from './registry/registry';
import type { Peer } from '../protocol/rpc';
import { createApi } from './api';
import { Bridge } from './bridge';
import type { Environment } from './environment';
import { attributeCalls, instantiate, parseSpecification } from './executable';
import { Modules } from './modules';
import { type Owner, Scope, type Supervisor } from './scope';

/** A bundle whose code is in use in this process. */
interface Guest {
  readonly scope: Scope;
  readonly modules: Modules;
  readonly api: Api;
}

export interface Loaded {
  readonly scope: Scope;
  readonly exported: unknown;
}

/** One process's half of the platform: it loads bundles' code, and knows what each bundle owns here. */
export class Host implements Supervisor {
  readonly registry: Registry = new Registry(this);
  readonly preferences: Preferences = new Preferences(this.registry);
  readonly audience = new Audience();
  /** How to cancel each job that this process has scheduled. */
  readonly jobs = new Map<string, () => void>();
  readonly topics: Readonly<Record<Topic, Emitter>> = {
    bundles: new Emitter(),
    consoles: new Emitter(),
    jobs: new Emitter(),
    log: new Emitter(),
    problems: new Emitter(),
  };
  private readonly guests = new Map<number, Guest>();
  private readonly bridges = new WeakMap<Peer, Bridge>();

  constructor(readonly environment: Environment) {}

  connect(peer: Peer): Bridge {
    const bridge = new Bridge(this, peer);
    this.bridges.set(peer, bridge);
    return bridge;
  }

  async bridge(): Promise<Bridge> {
    const peer = await this.environment.connection();
    return this.bridges.get(peer) ?? this.connect(peer);
  }

  guest(run: number): Guest {
    let guest = this.guests.get(run);
    if (guest) return guest;
    const record = this.registry.bundles.get(run);
    if (!record) throw namedError('Stopped', 'The bundle has stopped');
    const scope = new Scope({ run, id: record.id }, this);
    const api = createApi(this, scope, record.version);
    const apiModule = { __esModule: true, ...api };
    const modules = new Modules(scope, {
      globals: this.environment.globalsFor(scope),
      requireFrom: (address) => this.guest(address.run).modules.require(address.module),
      importPackage: async (packageName) => (await this.loadHere(run, { packageName })).exported,
      provide: (name, importer) =>
        name === 'penumbra-rcp' ? apiModule : this.environment.provide(scope, name, importer),
    });
    guest = { scope, modules, api };
    this.guests.set(run, guest);
    return guest;
  }

  /** Gives nothing for a class that belongs to the other process. */
  async load(run: number, request: CodeRequest, orCommon = false): Promise<Loaded | undefined> {
    const plan = await this.environment.kernel.plan(run, request, orCommon);
    return plan && this.evaluate(plan);
  }

  async loadHere(run: number, request: CodeRequest): Promise<Loaded> {
    const loaded = await this.load(run, request, true);
    if (loaded) return loaded;
    throw new Error(`${Object.values(request).join()} belongs to the other process, so it cannot be loaded here`);
  }

  async evaluate({ entry, exportName, units }: LoadPlan): Promise<Loaded> {
    await Promise.all(units.map((unit) => this.guest(unit.run).modules.add(unit, this.environment.define)));
    const { scope, modules } = this.guest(entry.run);
    if (scope.state === 'closed') throw namedError('Stopped', `${scope.owner.id} has stopped`);
    const exports = modules.require(entry.module) as Record<string, unknown> | undefined;
    if (exportName === undefined) return { scope, exported: exports };
    const exported = typeof exports === 'function' ? exports : (exports?.[exportName] ?? exports?.default);
    if (exported === undefined) throw new Error(`${entry.module} exports neither ${exportName} nor a default`);
    return { scope, exported };
  }

  /** Makes an element's object in whichever process its class belongs to. */
  async create(request: CreateRequest): Promise<object> {
    const loaded = await this.loadClassOf(request);
    if (loaded) return (await this.createHere(request, loaded)).instance;
    const bridge = await this.bridge();
    return bridge.borrow(await bridge.remote.create(request));
  }

  loadClassOf(request: CreateRequest): Promise<Loaded | undefined> {
    return this.load(request.element.run, { className: parseSpecification(request).className });
  }

  async createHere(request: CreateRequest, loaded?: Loaded): Promise<{ scope: Scope; instance: object }> {
    const specification = parseSpecification(request);
    const { scope, exported } =
      loaded ?? (await this.loadHere(request.element.run, { className: specification.className }));
    const element = new Element(this, request.element);
    const instance = await instantiate(scope, exported, specification, element, request.attribute);
    if (this.environment.side === 'main') attributeCalls(scope, instance);
    return { scope, instance };
  }

  /** Releases all that a bundle owns here. Nothing of it can be loaded afterwards. */
  async release(run: number): Promise<void> {
    await this.guests.get(run)?.scope.close();
    if (!this.registry.bundles.has(run)) {
      this.guests.delete(run);
      this.audience.forget(run);
    }
  }

  getOwned(run: number): OwnedResource[] {
    const resources = this.guests.get(run)?.scope.resources ?? [];
    return Array.from(resources, ({ kind, name }) => ({ kind, name, side: this.environment.side }));
  }

  runAs<Result>(owner: Owner, work: () => Result): Result {
    return this.environment.runAs(owner, work);
  }

  blame(bundle: string | undefined, message: string, error?: unknown): void {
    this.log('error', bundle, message, error);
  }

  log(severity: Severity, bundle: string | undefined, message: string, error?: unknown): void {
    const data = error === undefined ? undefined : toErrorData(error);
    this.environment.kernel.writeLog(severity, bundle, String(message), data).catch(ignore);
  }
}
