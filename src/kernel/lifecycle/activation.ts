import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../../host/log';
import type { Owners, Waiter } from '../../node-host/owners';
import type { Elsewhere, HostId, LoadPlan } from '../../protocol';
import { deferred, ignore, withDeadline } from '../../util/async';
import { isNamed, messageOf, namedError } from '../../util/errors';
import type { HostEntry } from '../hosts/table';
import type { ProblemStore } from '../stores/problems';
import { LinkError } from './link-error';
import { isEager, type Run } from './run';

/** How long an activator's own code may take to load and start. */
const START_LIMIT_MS = 10_000;
/**
 * The limit for the wait for the compiler and for other bundles. That wait is not the activator's fault, so it is
 * limited separately.
 */
const PREPARE_LIMIT_MS = 120_000;

interface Dependencies {
  readonly owners: Pick<Owners, 'starting' | 'startingFor'>;
  readonly problems: Pick<ProblemStore, 'set'>;
  readonly log: Logger;
  plan(run: number, className: string, host: HostId): Promise<LoadPlan | Elsewhere>;
  reach(host: HostId): Promise<HostEntry>;
  endProcess(run: Run): Promise<void>;
  changed(): void;
}

/** For each run that has been asked about: resolves when the activators that come before its own have settled. */
type Preparations = WeakMap<Run, Promise<unknown>>;

/** One attempt to start a bundle. `entry` is set to the host once the activator has been handed to it. */
interface Attempt {
  entry?: HostEntry;
}

/**
 * Starts bundles. A caller waits for a bundle that is already starting, unless that bundle is itself waiting for the
 * caller.
 */
export class Activation {
  /** For each run that is starting, and for each host: the runs and hosts that it has waited for. */
  private readonly waits = new Map<Waiter, Set<Waiter>>();
  private readonly prepared: Preparations = new WeakMap();

  constructor(private readonly deps: Dependencies) {}

  /** Resolves once the bundle's code may be used. `waiter` is the run whose start needs it, if any. */
  async activate(run: Run, waiter?: Waiter): Promise<void> {
    if (run.state.name === 'resolved' && run.dependencies.some(isNotActive)) {
      // With a waiter, dependencies that wait for that waiter are skipped. So the results hold only for this waiter,
      // and are not shared.
      await this.prepare(run, waiter, waiter === undefined ? this.prepared : new WeakMap());
    }
    await this.settle(run, waiter);
    if (run.state.name === 'failed') throw new Error(`${run.id} could not start: ${run.state.reason}`);
    if (run.state.name === 'stopped') throw namedError('Stopped', `${run.id} has stopped`);
  }

  /** If a bundle's start is under way, records that it has called another host, and so may be waiting for that host. */
  noteCall(host: HostId): void {
    const { starting } = this.deps.owners;
    if (starting !== undefined && host !== 'main') this.awaitedBy(starting)?.add(host);
  }

  /** A host that has gone waits for nobody. */
  forget(host: HostId): void {
    this.waits.delete(host);
  }

  /** Starts a bundle again whose own process has ended. Whoever needs it meanwhile waits. */
  restart(run: Run, pauseMs: number): void {
    void this.deps.owners.startingFor(undefined, () => this.begin(run, pauseMs));
  }

  /** Marks a bundle as failed whose own process keeps ending. */
  giveUp(run: Run, reason: string): void {
    const { id, files } = run.resolved.bundle;
    const message = `${id} is not started again: ${reason}.`;
    const remedy = 'The log has each ending. Correct the code and save it, or reload the bundle.';
    const place = { bundle: id, file: files.describe('META-INF/MANIFEST.MF'), line: 1, column: 1 };
    run.state = { name: 'failed', reason };
    this.deps.log('error', id, `It is not started again: ${reason}`);
    this.deps.problems.set(
      'start',
      [{ severity: 'error', code: 'process-failed', ...place, message, remedy }],
      run.run,
    );
    this.deps.changed();
  }

  private awaitedBy(waiter: Waiter): Set<Waiter> | undefined {
    if (typeof waiter === 'string' && !this.waits.has(waiter)) this.waits.set(waiter, new Set());
    return this.waits.get(waiter);
  }

  /** Starts the dependencies that have an activator and are not lazy, however far down, each after its own. */
  private prepare(run: Run, waiter: Waiter | undefined, known: Preparations): Promise<unknown> {
    const follow = async (dependency: Run): Promise<void> => {
      // Each step begins on a new stack, so that a chain can have any length.
      await Promise.resolve().then(() => this.prepare(dependency, waiter, known));
      if (isEager(dependency)) await this.settle(dependency, waiter);
    };
    const prepared = known.get(run) ?? Promise.all(run.dependencies.filter(isNotActive).map(follow));
    known.set(run, prepared);
    return prepared;
  }

  private async settle(run: Run, waiter?: Waiter): Promise<void> {
    const wouldDeadlock = waiter !== undefined && this.leadsTo(run.run, waiter);
    if (wouldDeadlock || (run.state.name !== 'resolved' && run.state.name !== 'starting')) return;
    const awaited = waiter === undefined ? undefined : this.awaitedBy(waiter);
    awaited?.add(run.run);
    if (run.state.name === 'resolved') void this.begin(run);
    await untilSettled(run);
    awaited?.delete(run.run);
  }

  private leadsTo(from: Waiter, to: Waiter): boolean {
    const reached = new Set([from]);
    for (const node of reached) for (const next of this.waits.get(node) ?? []) reached.add(next);
    return reached.has(to);
  }

  private async begin(run: Run, pauseMs = 0): Promise<void> {
    const { owners, problems, log, changed } = this.deps;
    const attempt: Attempt = {};
    const { activator } = run.resolved.bundle;
    const began = performance.now() + pauseMs;
    const settled = deferred();
    const starting = { name: 'starting', settled: settled.promise } as const;
    run.state = starting;
    const awaited = new Set<Waiter>();
    this.waits.set(run.run, awaited);
    changed();
    try {
      if (pauseMs > 0) await sleep(pauseMs);
      if (activator && run.state === starting)
        await owners.startingFor(run.run, () => this.start(run, activator.className, attempt));
      if (run.state === starting) run.state = { name: 'active', at: Date.now(), tookMs: performance.now() - began };
    } catch (error) {
      if (run.state !== starting) return;
      run.state = { name: 'failed', reason: messageOf(error), needsWindow: isNamed(error, 'NoWindow') };
      // An activator that could not be loaded is a problem already, with a better position.
      const isReported = error instanceof LinkError && !attempt.entry;
      if (activator && !isReported) {
        const { file, line, column } = activator;
        const message = `${run.id} could not start: ${messageOf(error)}`;
        const remedy = 'The log has the stack. Correct the code and save it, or reload the bundle.';
        const problem = { severity: 'error', code: 'start-failed', bundle: run.id, file, line, column } as const;
        log('error', run.id, 'It could not start', error);
        problems.set('start', [{ ...problem, message, remedy }], run.run);
      }
      const released = Promise.resolve(attempt.entry?.control.release(run.run)).catch(ignore);
      void released.then(() => this.deps.endProcess(run));
    } finally {
      if (this.waits.get(run.run) === awaited) this.waits.delete(run.run);
      settled.resolve();
      changed();
    }
  }

  private async start(run: Run, className: string, attempt: Attempt): Promise<void> {
    const { host } = run;
    const ready = Promise.all([this.deps.plan(run.run, className, host), this.deps.reach(host)]);
    const [plan, entry] = await withDeadline(ready, PREPARE_LIMIT_MS, 'Preparing its code');
    if ('host' in plan) throw new Error(`${className} belongs to the window, so it cannot be loaded here`);
    if (run.state.name !== 'starting') return;
    attempt.entry = entry;
    await withDeadline(entry.control.start(run.run, plan, className), START_LIMIT_MS, 'start()');
  }
}

/** Loops, because a bundle starts again if its own process ends during the start. */
async function untilSettled(run: Run): Promise<void> {
  while (run.state.name === 'starting') await run.state.settled;
}

function isNotActive({ state }: Run): boolean {
  return state.name !== 'active';
}
