import type { Subscription } from '../../protocol';
import { KeyedEmitter } from '../../util/emitter';

/** Terminates one listener. Further calls have no further effect. Never rejects. */
type Farewell = () => Promise<void>;

/**
 * Keeps track of what broadcasters need to know and the registry does not say: which mounted views are listening, and
 * which bundles are about to stop.
 */
export class Audience {
  /** By point. */
  readonly joined = new KeyedEmitter<Subscription>();
  readonly left = new KeyedEmitter<Subscription>();
  private readonly subscriptions = new Map<string, { subscription: Subscription; listener?: object }>();
  private readonly byPoint = new Map<string, Set<Subscription>>();
  private readonly retired = new Set<number>();
  private readonly farewells = new Map<number, Set<Farewell>>();

  /** `listener` is given in the process that the view lives in. */
  add(subscription: Subscription, listener?: object): void {
    const { id, point } = subscription;
    this.subscriptions.set(id, { subscription, listener });
    this.byPoint.set(point, (this.byPoint.get(point) ?? new Set<Subscription>()).add(subscription));
    this.joined.emit(point, subscription);
  }

  remove(id: string): void {
    const subscription = this.subscriptions.get(id)?.subscription;
    if (!subscription) return;
    this.subscriptions.delete(id);
    takeOut(this.byPoint, subscription.point, subscription);
    this.left.emit(subscription.point, subscription);
  }

  subscribersTo(point: string): Subscription[] {
    return [...(this.byPoint.get(point) ?? [])];
  }

  listenerOf(id: string): object | undefined {
    return this.subscriptions.get(id)?.listener;
  }

  isRetired(run: number): boolean {
    return this.retired.has(run);
  }

  /** Has every broadcaster deliver what it has queued for a bundle's listeners, and terminate them. */
  async retire(run: number): Promise<void> {
    this.retired.add(run);
    await Promise.all(Array.from(this.farewells.get(run) ?? [], (farewell) => farewell()));
  }

  /** Records a listener of a bundle, so that `retire` can close it or wait until it has closed. */
  enrol(run: number, close: () => Promise<void>): Farewell {
    let closed: Promise<void> | undefined;
    const farewell: Farewell = () => (closed ??= close().then(() => takeOut(this.farewells, run, farewell)));
    this.farewells.set(run, (this.farewells.get(run) ?? new Set<Farewell>()).add(farewell));
    return farewell;
  }

  forget(run: number): void {
    this.retired.delete(run);
  }
}

function takeOut<Key, Item>(groups: Map<Key, Set<Item>>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group?.delete(item) && group.size === 0) groups.delete(key);
}
