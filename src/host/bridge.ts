import type { Remote } from '../api';
import type { CreateRequest, LendingServices, ListenRequest, ObjectRef } from '../protocol';
import { lendingGuards } from '../protocol/guards';
import type { Peer } from '../protocol/rpc';
import { ignore } from '../util/async';
import type { Delivery } from './broadcast/delivery';
import { type Instance, methodsOf } from './executable';
import type { Scope } from './scope';

/** Creates, in this host, the objects that another host asks for. */
export interface Maker {
  createHere(request: CreateRequest): Promise<Instance>;
  listenHere(request: ListenRequest): Promise<Delivery>;
}

/**
 * Joins two hosts: it offers this host's objects to the other, and makes proxies for the other's objects, until either
 * host ends.
 */
export class Bridge {
  readonly remote: Remote<LendingServices>;
  private readonly lent = new Map<string, () => void>();
  private readonly borrowed = new FinalizationRegistry<string>((name) => this.giveBack(name));
  private count = 0;

  constructor(
    readonly peer: Peer,
    maker: Maker,
  ) {
    this.remote = peer.proxy<LendingServices>('lending', Object.keys(lendingGuards));
    const services: LendingServices = {
      create: async (request) => {
        const { scope, instance } = await maker.createHere(request);
        return this.lend(scope, instance, methodsOf(instance));
      },
      listen: async (request) => {
        const delivery = await maker.listenHere(request);
        return this.lend(delivery.scope, delivery, ['deliver', 'ask', 'terminate'], () => void delivery.terminate());
      },
      release: (name) => this.lent.get(name)?.(),
    };
    peer.expose('lending', services, lendingGuards);
    peer.closed.on(() => {
      for (const release of this.lent.values()) release();
    });
  }

  /** The other side lets the object go once the proxy has been collected, or given back. */
  borrow<Service>({ name, methods }: ObjectRef): Remote<Service> {
    const proxy: Record<string, unknown> = {};
    for (const method of methods) {
      // Each method refers to the proxy, so that holding on to a method alone keeps the object too.
      proxy[method] = Object.assign((...args: unknown[]) => this.peer.invoke(name, method, args), { proxy });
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
    return { name, methods, run: scope.owner.run };
  }
}
