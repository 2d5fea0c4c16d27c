import type { BundleActivator } from '../../api';
import { deferred, withDeadline } from '../../util/async';
import { messageOf, namedError } from '../../util/errors';
import type { Kernel } from '../kernel';
import { LinkError } from './linker';
import { isEager, type Run } from './run';

/** How long an activator may take to load and start. */
const START_LIMIT_MS = 10_000;

/** Stands for the window among those who wait: which start a request from there serves cannot be known. */
export const WINDOW = 0;

/** Starts bundles. One that is starting is waited for, unless it is itself waiting for whoever asks. */
export class Activation {
  /** For each run that is starting, and for the window: whom it has waited for. */
  private readonly waits = new Map<number, Set<number>>([[WINDOW, new Set()]]);

  constructor(private readonly kernel: Kernel) {}

  /** Resolves once the bundle's code may be used. `waiter` is the run whose start needs it, if any. */
  async activate(run: Run, waiter?: number): Promise<void> {
    if (run.state.name === 'resolved') {
      for (const dependency of eagerDependenciesOf(run)) await this.settle(dependency, waiter);
    }
    await this.settle(run, waiter);
    if (run.state.name === 'failed') throw new Error(`${run.id} could not start: ${run.state.reason}`);
    if (run.state.name === 'stopped') throw namedError('Stopped', `${run.id} has stopped`);
  }

  /** Notes that the start under way, if there is one, has turned to the window. */
  noteWindowCall(): void {
    const { starting } = this.kernel.owners;
    if (starting !== undefined) this.waits.get(starting)?.add(WINDOW);
  }

  private async settle(run: Run, waiter?: number): Promise<void> {
    const wouldDeadlock = waiter !== undefined && this.leadsTo(run.run, waiter);
    if (wouldDeadlock || (run.state.name !== 'resolved' && run.state.name !== 'starting')) return;
    const awaited = waiter === undefined ? undefined : this.waits.get(waiter);
    awaited?.add(run.run);
    await (run.state.name === 'starting' ? run.state.settled : this.begin(run));
    awaited?.delete(run.run);
  }

  private leadsTo(from: number, to: number): boolean {
    const reached = new Set([from]);
    for (const node of reached) for (const next of this.waits.get(node) ?? []) reached.add(next);
    return reached.has(to);
  }

  private async begin(run: Run): Promise<void> {
    const { owners, host, problems } = this.kernel;
    const { activator } = run.resolved.bundle;
    const began = performance.now();
    const settled = deferred();
    const starting = { name: 'starting', settled: settled.promise } as const;
    run.state = starting;
    this.waits.set(run.run, new Set());
    this.kernel.announce('bundles');
    try {
      if (activator) {
        const started = owners.startingFor(run.run, () => this.start(run, activator.className));
        await withDeadline(started, START_LIMIT_MS, 'start()');
      }
      if (run.state === starting) run.state = { name: 'active', at: Date.now(), tookMs: performance.now() - began };
    } catch (error) {
      if (run.state !== starting) return;
      run.state = { name: 'failed', reason: messageOf(error) };
      // An activator that could not be loaded is a problem already, with a better position.
      const isReported = error instanceof LinkError && !run.activator;
      run.activator = undefined;
      if (activator && !isReported) {
        const { file, line, column } = activator;
        const message = `${run.id} could not start: ${messageOf(error)}`;
        const remedy = 'The log has the stack. Correct the code and save it, or reload the bundle.';
        const problem = { severity: 'error', code: 'start-failed', bundle: run.id, file, line, column } as const;
        host.blame(run.id, 'It could not start', error);
        problems.set('start', [{ ...problem, message, remedy }], run.run);
      }
      void host.release(run.run);
    } finally {
      this.waits.delete(run.run);
      settled.resolve();
      this.kernel.announce('bundles');
    }
  }

  private async start(run: Run, className: string): Promise<void> {
    const { scope, exported } = await this.kernel.host.loadHere(run.run, { className });
    if (typeof exported !== 'function' || !exported.prototype) throw new TypeError(`${className} is not a class`);
    const activator = scope.enter(() => Reflect.construct(exported, []) as BundleActivator);
    if (typeof activator.start !== 'function') throw new TypeError(`${className} has no start() method`);
    if (run.state.name !== 'starting') return;
    run.activator = activator;
    await scope.enter(() => activator.start());
  }
}

/** Those with an activator that is not lazy, however far down, in the order to start them. */
function eagerDependenciesOf(run: Run, seen = new Set<Run>()): Run[] {
  return run.dependencies.flatMap((dependency) => {
    if (seen.has(dependency) || dependency.state.name === 'active') return [];
    seen.add(dependency);
    return [...eagerDependenciesOf(dependency, seen), ...(isEager(dependency) ? [dependency] : [])];
  });
}
