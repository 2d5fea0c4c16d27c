import { ignore } from '../util/async';
import { Delivery } from './broadcast/delivery';
import type { HostServices, ObjectRef } from '../protocol';
import { hostGuards } from '../protocol/guards';
import type { Peer, Remote } from '../protocol/rpc';
import { methodsOf } from './executable';
import type { Host } from './host';
import type { Scope } from './scope';

/** Lends this process's objects to the other, and borrows the other's, for as long as one connection lasts. */
export class Bridge {
  readonly remote: Remote<HostServices>;
  private readonly lent = new Map<string, () => void>();
  private readonly borrowed = new FinalizationRegistry<string>((name) => this.giveBack(name));
  private count = 0;

  constructor(
    host: Host,
    readonly peer: Peer,
  ) {
    this.remote = peer.proxy<HostServices>('host', Object.keys(hostGuards));
    const subscriptions = new Set<string>();
    const services: HostServices = {
      create: async (request) => {
        const { scope, instance } = await host.createHere(request);
        return this.lend(scope, instance, methodsOf(instance));
      },
      listen: async (request) => {
        const delivery = await Delivery.open(host, request);
        return this.lend(delivery.scope, delivery, ['deliver', 'ask', 'terminate'], () => void delivery.terminate());
      },
      release: (name) => this.lent.get(name)?.(),
      subscribe: (subscription) => {
        subscriptions.add(subscription.id);
        host.audience.add(subscription);
      },
      unsubscribe: (id) => {
        subscriptions.delete(id);
        host.audience.remove(id);
      },
    };
    peer.expose('host', services, hostGuards);
    peer.closed.on(() => {
      for (const release of this.lent.values()) release();
      for (const id of subscriptions) host.audience.remove(id);
    });
  }

  /** The other side lets the object go once the proxy has been collected, or given back. */
  borrow<Service>({ name, methods }: ObjectRef): Remote<Service> {
    const proxy: Record<string, unknown> = {};
    for (const method of methods) {
      // Each method refers to the proxy, so that holding on to a method alone keeps the object too.
      proxy[method] = Object.assign((...args: unknown[]) => this.peer.call(name, method, args), { proxy });
    }
    this.borrowed.register(proxy, name);
    return proxy as Remote<Service>;
  }

  giveBack(name: string): void {
    this.remote.release(name).catch(ignore);
  }

  private lend(scope: Scope, target: object, methods: string[], onRelease?: () => void): ObjectRef {
    const name = `${target.constructor?.name ?? 'Object'} ${++this.count} from ${scope.owner.id}`;
    const withdraw = this.peer.exposeObject(name, target, methods);
    const release = (): void => {
      this.lent.delete(name);
      disown();
      withdraw();
      onRelease?.();
    };
    this.lent.set(name, release);
    const disown = scope.own({ kind: 'shared object', name, release });
    return { name, methods };
  }
}
