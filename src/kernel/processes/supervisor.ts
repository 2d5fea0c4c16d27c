import type { Logger } from '../../host/log';
import type { HostId } from '../../protocol';
import { messages } from '../../protocol/messages';
import type { Wording } from '../../protocol/product';
import { ignore } from '../../util/async';
import { namedError } from '../../util/errors';
import type { HostEntry, HostTable } from '../hosts/table';
import type { Run } from '../lifecycle/run';
import type { RunningJob } from '../stores/job-board';
import { OwnProcess, type ProcessDependencies } from './own-process';

/** How long a process may go without answering, unless a job runs in it or waits for it. */
const SILENCE_LIMIT_MS = 10_000;
const LAST_CHANCE_MS = 500;
/** How long a process may take to hear that a job is cancelled. */
const CANCEL_LIMIT_MS = 2000;
/** The pause before each restart. After the last, the bundle has failed. */
const PAUSES_MS = [250, 500, 1000, 2000];
/** Once a process has run for this long, its count of restarts goes back to zero. */
const FORGIVEN_AFTER_MS = 60_000;
const END_ACTION = 'penumbra.runtime.endProcess';

interface Dependencies extends ProcessDependencies {
  readonly log: Logger;
  readonly hosts: Pick<HostTable, 'all'>;
  runningJobs(): RunningJob[];
  readonly headless: boolean;
  readonly word: Wording;
  restart(run: Run, pauseMs: number): void;
  giveUp(run: Run, reason: string): void;
}

/** Starts the bundles' own processes, and decides what becomes of one that hangs or ends. */
export class ProcessSupervisor {
  private readonly running = new Map<HostId, { readonly run: Run; readonly process: OwnProcess }>();
  private readonly leaving = new Set<Promise<void>>();
  private readonly losses = new WeakMap<Run, number>();
  private readonly launched = new WeakSet<Run>();

  constructor(private readonly deps: Dependencies) {}

  /** The bundles whose process is running. */
  get all(): { bundle: string; pid: number }[] {
    return [...this.running.values()].flatMap(({ run, process: { pid } }) => (pid ? { bundle: run.id, pid } : []));
  }

  /** Starts the process if it is not running. */
  reach(run: Run): HostEntry {
    const known = this.running.get(run.host);
    if (known) return known.process.entry;
    // A bundle that is told to stop before its process has been started still gets the process, since events may be
    // waiting for it.
    const isLate = run.state.name === 'stopping' && !this.launched.has(run);
    if (!isAlive(run) && !isLate) throw namedError('Stopped', `${run.id} has stopped`);
    this.launched.add(run);
    const began = performance.now();
    const process: OwnProcess = new OwnProcess(run, this.deps, {
      silent: (ms) => void this.onSilence(run, process, ms).catch(ignore),
      lost: (cause) => this.onLoss(run, cause, performance.now() - began),
    });
    this.running.set(run.host, { run, process });
    return process.entry;
  }

  /** Resolves once the run's process is gone. With a cause, the bundle is started again. */
  async end(run: Run, cause?: string): Promise<void> {
    const gone = this.running.get(run.host)?.process.end(cause);
    this.forget(run);
    await gone;
  }

  /** Waits for the processes that are still starting, and says whether any has been starting after `time`. */
  async awaitStarts(time: number): Promise<boolean> {
    const pulses = Array.from(this.running.values(), ({ process }) => process.pulse);
    const late = pulses.filter(({ startedAt }) => startedAt > time);
    await Promise.all(late.map(({ started }) => started));
    return late.length > 0;
  }

  /** Resolves once all that were ended are gone. */
  async settled(): Promise<void> {
    await Promise.all(this.leaving);
  }

  /** A job that never yields cannot hear that it is cancelled, and can be ended only by ending its process. */
  async cancelJob(host: HostId, cancel: Promise<void> = Promise.resolve()): Promise<void> {
    const { run, process } = this.running.get(host) ?? {};
    if (!run || !process) return cancel;
    const isHeard = await Promise.race([cancel.then(() => true), process.pulse.whenSilentFor(CANCEL_LIMIT_MS)]);
    if (isHeard) return;
    if (!this.deps.headless) this.offerToEnd(run, 'The job cannot be cancelled, because its process does not yield.');
    else await process.end('was ended, because a cancelled job did not yield');
  }

  private async onSilence(run: Run, process: OwnProcess, ms: number): Promise<void> {
    if (ms < SILENCE_LIMIT_MS) return;
    const silence = `${SILENCE_LIMIT_MS / 1000} s`;
    const own = this.deps.runningJobs().find(({ host }) => host === run.host);
    const job = own ?? (await this.findWaitingJob(process.entry));
    if (!job) {
      // The job may have got its answer a moment ago, and then the process is about to answer too.
      await process.pulse.whenSilentFor(LAST_CHANCE_MS);
      await process.end(`was ended, because it did not answer for ${silence}`);
    } else if (ms === SILENCE_LIMIT_MS) {
      const message = own
        ? `The job "${job.name}" has not yielded for ${silence}, so the bundle answers no calls.`
        : `It has been busy for ${silence} while the job "${job.name}" waits for it, so it answers no other calls.`;
      this.deps.log('warning', run.id, own ? `${message} Await monitor.checkpoint() in long loops.` : message);
      this.offerToEnd(run, message);
    }
  }

  /** A job of another host that waits for an answer from this one. A job that has been cancelled does not count. */
  private async findWaitingJob({ address }: HostEntry): Promise<RunningJob | undefined> {
    const running = this.deps.runningJobs().filter(({ state }) => state === 'running');
    if (running.length === 0) return undefined;
    const others = this.deps.hosts.all.filter((entry) => entry.address !== address);
    const callers = (
      await Promise.all(others.map(({ control }) => control.getCallers(address).catch(() => [])))
    ).flat();
    return running.find(({ id, host }) => callers.some(({ job }) => (job ? job === id : host === 'window')));
  }

  private offerToEnd({ id, host }: Run, forAuthors: string): void {
    const message = this.deps.word(id, forAuthors, (name) => messages.get('trouble.busy', { name }));
    const signal = this.running.get(host)?.process.pulse.whileSilent();
    const buttons = [{ label: messages.get('trouble.endProcess'), action: END_ACTION, variables: { id } }];
    if (!this.deps.headless) this.deps.workbenchFor(id).notify(message, { severity: 'warning', buttons, signal });
  }

  private onLoss(run: Run, cause: string, lastedMs: number): void {
    const { log, restart, giveUp } = this.deps;
    this.forget(run);
    if (!isAlive(run)) return log('error', run.id, `Its process ${cause}`);
    const losses = lastedMs > FORGIVEN_AFTER_MS ? 0 : (this.losses.get(run) ?? 0);
    this.losses.set(run, losses + 1);
    const pauseMs = PAUSES_MS[losses];
    if (pauseMs === undefined) return giveUp(run, `its process ${cause}, after ${losses} restarts in a row`);
    log('error', run.id, `Its process ${cause}, and is started again in ${pauseMs / 1000} s`);
    restart(run, pauseMs);
  }

  private forget(run: Run): void {
    const gone = this.running.get(run.host)?.process.gone;
    if (!gone) return;
    this.running.delete(run.host);
    this.leaving.add(gone);
    void gone.then(() => this.leaving.delete(gone));
  }
}

function isAlive({ state }: Run): boolean {
  return state.name === 'starting' || state.name === 'active';
}
