import type { BundleActivator } from '../api';
import type { LoadPlan } from '../protocol';
import type { Loaded } from './bundle-loader';

/** The activators that run in one host. */
export class Activators {
  /**
   * By run: the function that stops its activator. Until the activator's `start()` has been called, that function does
   * nothing.
   */
  private readonly stops = new Map<number, () => unknown>();

  constructor(private readonly evaluate: (plan: LoadPlan) => Promise<Loaded>) {}

  async start(run: number, plan: LoadPlan, className: string): Promise<void> {
    this.stops.set(run, () => undefined);
    const { scope, exported } = await this.evaluate(plan);
    if (typeof exported !== 'function' || !exported.prototype) throw new TypeError(`${className} is not a class`);
    const activator = scope.enter(() => Reflect.construct(exported, []) as BundleActivator);
    if (typeof activator.start !== 'function') throw new TypeError(`${className} has no start() method`);
    if (!this.stops.has(run)) return;
    this.stops.set(run, () => scope.enter(() => activator.stop?.()));
    scope.isStarting = true;
    try {
      await scope.enter(() => activator.start());
    } finally {
      scope.isStarting = false;
    }
  }

  async stop(run: number): Promise<void> {
    const stop = this.stops.get(run);
    this.forget(run);
    await stop?.();
  }

  forget(run: number): void {
    this.stops.delete(run);
  }
}
