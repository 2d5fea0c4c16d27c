import type { ConfigurationElement } from '../api';
import type { CreateRequest, ElementRef, Elsewhere, HostId, ListenRequest } from '../protocol';
import { findUncloneable } from '../util/clone';
import type { Bridge } from './bridge';
import { Delivery, type Sink } from './broadcast/delivery';
import type { Connection } from './broadcast/mailbox';
import { attributeCalls, type Instance, instantiate, parseSpecification } from './executable';
import type { BundleLoader, Loaded } from './bundle-loader';
import type { Tracking } from './tracking';

interface Dependencies {
  readonly id: HostId;
  readonly loader: Pick<BundleLoader, 'get' | 'load' | 'loadHere'>;
  readonly tracking: Pick<Tracking, 'noteOrigin'>;
  bridgeTo(host: HostId): Promise<Bridge>;
  elementFor(ref: ElementRef): ConfigurationElement;
  /** The listener of a view that is mounted in this host. */
  listenerOf(subscription: string): object | undefined;
}

/** Makes objects and listeners in whichever host their class belongs to. */
export class Instances {
  constructor(private readonly deps: Dependencies) {}

  async create(request: CreateRequest): Promise<object> {
    const found = await this.loadClassOf(request);
    const { tracking, bridgeTo } = this.deps;
    if ('scope' in found) {
      const { scope, instance } = await this.createHere(request, found);
      tracking.noteOrigin(instance, { runs: [request.element.run, scope.owner.run] });
      return instance;
    }
    const bridge = await bridgeTo(found.host);
    const ref = await bridge.remote.create(request);
    const proxy = bridge.borrow(ref);
    tracking.noteOrigin(proxy, { runs: [request.element.run, ref.run], connection: bridge.peer });
    return proxy;
  }

  async createHere(request: CreateRequest, loaded?: Loaded): Promise<Instance> {
    const { id, loader, elementFor } = this.deps;
    const specification = parseSpecification(request);
    const { scope, exported } =
      loaded ?? (await loader.loadHere(request.element.run, { className: specification.className }));
    const instance = await instantiate(scope, exported, specification, elementFor(request.element), request);
    if (id !== 'window') attributeCalls(scope, instance);
    return { scope, instance };
  }

  async listen(request: ListenRequest): Promise<Connection> {
    const { target, source } = request;
    const found = 'element' in target ? await this.loadClassOf(target) : target;
    if ('scope' in found) return { sink: await this.listenHere(request, found) };
    if (found.host === this.deps.id) return { sink: await this.listenHere(request) };

    const bridge = await this.deps.bridgeTo(found.host);
    const refusal = findUncloneable('The source given to open()', [source]);
    if (refusal) throw refusal;
    const ref = await bridge.remote.listen(request);
    const sink = bridge.borrow<Sink>(ref);
    return {
      sink: {
        ...sink,
        // Uses `call` and not `invoke`: the mailbox has already checked that each event can cross, and checking a flood
        // of events twice is slow.
        deliver: (batch) => bridge.peer.call(ref.name, 'deliver', [batch]) as Promise<number>,
        terminate: () => sink.terminate().finally(() => bridge.giveBack(ref.name)),
      },
      onLost: (listener) => bridge.peer.closed.on(listener),
    };
  }

  async listenHere(request: ListenRequest, loaded?: Loaded): Promise<Delivery> {
    const { target } = request;
    const { scope, instance } =
      'element' in target
        ? await this.createHere(target, loaded)
        : { scope: this.deps.loader.get(target.run).scope, instance: this.deps.listenerOf(target.id) };
    return Delivery.open(scope, instance, request);
  }

  private loadClassOf(request: CreateRequest): Promise<Loaded | Elsewhere> {
    return this.deps.loader.load(request.element.run, { className: parseSpecification(request).className });
  }
}
