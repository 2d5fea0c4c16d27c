import { Emitter } from '../../util/emitter';
import type { Subscription } from '../../protocol';

/** What broadcasters follow beside the registry: views that listen while mounted, and bundles that are leaving. */
export class Audience {
  readonly changed = new Emitter();
  private readonly subscriptions = new Map<string, { subscription: Subscription; listener?: object }>();
  private readonly retired = new Set<number>();
  private readonly farewells = new Map<Promise<void>, number>();

  /** `listener` is given in the process that the view lives in. */
  add(subscription: Subscription, listener?: object): void {
    this.subscriptions.set(subscription.id, { subscription, listener });
    this.changed.emit();
  }

  remove(id: string): void {
    if (this.subscriptions.delete(id)) this.changed.emit();
  }

  subscribersTo(point: string): Subscription[] {
    return Array.from(this.subscriptions.values(), (entry) => entry.subscription).filter((one) => one.point === point);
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
    this.changed.emit();
    await Promise.all([...this.farewells].filter(([, owner]) => owner === run).map(([farewell]) => farewell));
  }

  /** Notes that a listener of the bundle is being terminated, for `retire` to wait on. */
  awaitFarewell(run: number, farewell: Promise<void>): void {
    this.farewells.set(farewell, run);
    void farewell.then(() => this.farewells.delete(farewell));
  }

  forget(run: number): void {
    this.retired.delete(run);
  }
}
