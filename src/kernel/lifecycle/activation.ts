import type { Logger } from '../../host/log';
import type { Owners, Waiter } from '../../node-host/owners';
import type { Elsewhere, HostId, LoadPlan } from '../../protocol';
import { deferred, ignore, withDeadline } from '../../util/async';
import { messageOf, namedError } from '../../util/errors';
import { hostOf } from '../hosts/placement';
import type { HostEntry } from '../hosts/table';
import type { ProblemStore } from '../stores/problems';
import { LinkError } from './link-error';
import { isEager, type Run } from './run';

/** How long an activator's own code may take to load and start. */
const START_LIMIT_MS = 10_000;
/** The wait for the compiler and for other bundles is not its fault, so that has a limit of its own. */
const PREPARE_LIMIT_MS = 120_000;

interface Parts {
  readonly owners: Pick<Owners, 'starting' | 'startingFor'>;
  readonly problems: Pick<ProblemStore, 'set'>;
  readonly log: Logger;
  plan(run: number, className: string, host: HostId): Promise<LoadPlan | Elsewhere>;
  reach(host: HostId): Promise<HostEntry>;
  changed(): void;
}

/** For each run that has been asked about: resolves when the activators that come before its own have settled. */
type Preparations = WeakMap<Run, Promise<unknown>>;

/** Gains the host once the activator has been handed to it. */
interface Attempt {
  entry?: HostEntry;
}

/** Starts bundles. One that is starting is waited for, unless it is itself waiting for whoever asks. */
export class Activation {
  /** For each run that is starting, and for each host: whom it has waited for. */
  private readonly waits = new Map<Waiter, Set<Waiter>>([['window', new Set()]]);
  private readonly prepared: Preparations = new WeakMap();

  constructor(private readonly parts: Parts) {}

  /** Resolves once the bundle's code may be used. `waiter` is the run whose start needs it, if any. */
  async activate(run: Run, waiter?: Waiter): Promise<void> {
    if (run.state.name === 'resolved' && run.dependencies.some(isNotActive)) {
      // A waiter may skip what would wait for it, so its answers hold for nobody else.
      await this.prepare(run, waiter, waiter === undefined ? this.prepared : new WeakMap());
    }
    await this.settle(run, waiter);
    if (run.state.name === 'failed') throw new Error(`${run.id} could not start: ${run.state.reason}`);
    if (run.state.name === 'stopped') throw namedError('Stopped', `${run.id} has stopped`);
  }

  /** Notes that the start under way, if there is one, has turned to another host. */
  noteCall(host: HostId): void {
    const { starting } = this.parts.owners;
    if (starting !== undefined) this.waits.get(starting)?.add(host);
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
    const awaited = waiter === undefined ? undefined : this.waits.get(waiter);
    awaited?.add(run.run);
    await (run.state.name === 'starting' ? run.state.settled : this.begin(run));
    awaited?.delete(run.run);
  }

  private leadsTo(from: Waiter, to: Waiter): boolean {
    const reached = new Set([from]);
    for (const node of reached) for (const next of this.waits.get(node) ?? []) reached.add(next);
    return reached.has(to);
  }

  private async begin(run: Run): Promise<void> {
    const { owners, problems, log, changed } = this.parts;
    const attempt: Attempt = {};
    const { activator } = run.resolved.bundle;
    const began = performance.now();
    const settled = deferred();
    const starting = { name: 'starting', settled: settled.promise } as const;
    run.state = starting;
    this.waits.set(run.run, new Set());
    changed();
    try {
      if (activator) await owners.startingFor(run.run, () => this.start(run, activator.className, attempt));
      if (run.state === starting) run.state = { name: 'active', at: Date.now(), tookMs: performance.now() - began };
    } catch (error) {
      if (run.state !== starting) return;
      run.state = { name: 'failed', reason: messageOf(error) };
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
      attempt.entry?.control.release(run.run).catch(ignore);
    } finally {
      this.waits.delete(run.run);
      settled.resolve();
      changed();
    }
  }

  private async start(run: Run, className: string, attempt: Attempt): Promise<void> {
    const host = hostOf('main');
    const ready = Promise.all([this.parts.plan(run.run, className, host), this.parts.reach(host)]);
    const [plan, entry] = await withDeadline(ready, PREPARE_LIMIT_MS, 'Preparing its code');
    if ('host' in plan) throw new Error(`${className} belongs to the window, so it cannot be loaded here`);
    if (run.state.name !== 'starting') return;
    attempt.entry = entry;
    await withDeadline(entry.control.start(run.run, plan, className), START_LIMIT_MS, 'start()');
  }
}

function isNotActive({ state }: Run): boolean {
  return state.name !== 'active';
}
