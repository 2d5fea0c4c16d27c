import type { JobFunction, JobState, JobStatus } from '../../api';
import { deferred, ignore, throttle } from '../../util/async';
import { isNamed } from '../../util/errors';
import type { Scope } from '../scope';
import type { HostId, JobServices, JobTicket } from '../../protocol';
import type { JobContext } from '../../protocol/rpc';
import { whenOver } from './abandoned';
import { Monitor, type Progress } from './monitor';

/** The longest delay that `setTimeout` takes. */
const MAX_TIMER_MS = 2 ** 31 - 1;
const PROGRESS_EVERY_MS = 50;

export interface JobPlan<Result> extends Pick<JobTicket, 'name' | 'priority' | 'family' | 'rule'> {
  readonly run: JobFunction<Result>;
}

/** What the jobs of one host share. */
export interface JobDesk {
  readonly host: HostId;
  readonly kernel: Pick<JobServices, 'postJob' | 'awaitTurn' | 'withdrawJob'>;
  readonly jobs: Pick<JobContext, 'onBehalfOf'>;
  /** How to cancel each job that the host has scheduled. */
  readonly cancellers: Map<string, () => void>;
}

let executions = 0;

/** One pass of a job: it sleeps, waits until the kernel gives it its turn, runs and ends. */
export class Execution<Result> {
  state: JobState = 'sleeping';
  private readonly id: string;
  private readonly ended = deferred<JobStatus<Result>>();
  private readonly controller = new AbortController();
  private readonly progress: Progress;
  private readonly disown: () => void;
  private readonly dueAt: number;
  private timer?: ReturnType<typeof setTimeout>;
  private running?: Promise<Result>;
  private awaited = false;

  /** `owner.ended` is called while the kernel still lists this pass, so that a rerun leaves no gap in its family. */
  constructor(
    private readonly desk: JobDesk,
    private readonly scope: Scope,
    private readonly plan: JobPlan<Result>,
    delayMs: number,
    private readonly owner?: { cancel(): void; ended(status: JobStatus<Result>): void },
  ) {
    this.id = `${desk.host}-${++executions}`;
    this.dueAt = Date.now() + delayMs;
    const changed = throttle(PROGRESS_EVERY_MS, () => this.post());
    this.progress = { signal: this.controller.signal, rule: plan.rule, yieldedAt: 0, changed };
    const cancel = (): void => void (owner ?? this).cancel();
    desk.cancellers.set(this.id, cancel);
    this.disown = scope.own({
      kind: 'job',
      name: plan.name,
      finish: () => (cancel(), this.status),
      release: () => this.end({ status: 'cancelled' }, this.running),
    });
    if (delayMs > 0) this.sleep(delayMs);
    else void this.waitAndRun();
  }

  get status(): Promise<JobStatus<Result>> {
    return this.ended.promise;
  }

  /**
   * Like `status`, but also tells the kernel that the job is awaited, so that it can notice a job that waits for
   * itself.
   */
  join(): Promise<JobStatus<Result>> {
    const isNews = !this.awaited && this.state === 'waiting' && this.plan.rule.length > 0;
    this.awaited = true;
    if (isNews) this.post();
    return this.status;
  }

  cancel(): boolean {
    if (this.state === 'running') {
      this.enter('cancelling');
      this.scope.enter(() => this.controller.abort());
    }
    if (this.state === 'cancelling') return false;
    this.end({ status: 'cancelled' });
    return true;
  }

  /**
   * The delay is a single timer, so missed runs are not made up for: after the machine has slept, the job runs once.
   */
  private sleep(ms: number): void {
    const wake = (): void => (ms > MAX_TIMER_MS ? this.sleep(ms - MAX_TIMER_MS) : void this.waitAndRun());
    this.timer = setTimeout(wake, Math.min(ms, MAX_TIMER_MS));
    this.post();
  }

  private async waitAndRun(): Promise<void> {
    this.enter('waiting');
    try {
      await this.desk.kernel.awaitTurn(this.id);
      if (this.state !== 'waiting') return;
      this.enter('running');
      this.progress.yieldedAt = performance.now();
      const run = (): Result | Promise<Result> => this.scope.enter(() => this.plan.run(new Monitor(this.progress)));
      this.running = Promise.resolve(this.desk.jobs.onBehalfOf({ job: this.id }, run));
      const value = await this.running;
      this.end(this.controller.signal.aborted ? { status: 'cancelled' } : { status: 'ok', value });
    } catch (error) {
      // Ending a process that does not yield is how a job that waits for it gets cancelled.
      const isStopped = isNamed(error, 'AbortError') || isNamed(error, 'Disconnected');
      const cancelled = this.controller.signal.aborted && isStopped;
      this.end(cancelled ? { status: 'cancelled' } : { status: 'error', error });
    } finally {
      // A monitor that is used after its job has ended must not count as holding the rule.
      this.progress.rule = [];
    }
  }

  private enter(state: JobState): void {
    this.state = state;
    this.post();
  }

  private post(): void {
    if (this.state !== 'none') this.desk.kernel.postJob(this.ticket(this.state)).catch(ignore);
  }

  private ticket(state: JobTicket['state']): JobTicket {
    const { id, awaited } = this;
    const { name, priority, family, rule } = this.plan;
    const { task, subTask, fraction: progress } = this.progress;
    const dueAt = state === 'sleeping' ? this.dueAt : undefined;
    const bundle = this.scope.owner.id;
    return { id, name, bundle, priority, family, rule, state, dueAt, awaited, task, subTask, progress };
  }

  /** `unfinished` is the promise of the job's function, if the job ends while that function is still running. */
  private end(status: JobStatus<Result>, unfinished?: Promise<unknown>): void {
    if (this.state === 'none') return;
    this.state = 'none';
    this.running = undefined;
    clearTimeout(this.timer);
    this.disown();
    this.owner?.ended(status);
    if (unfinished && this.plan.rule.length > 0) keepRule(this.desk, this.ticket('running'), unfinished);
    else withdraw(this.desk, this.id);
    this.ended.resolve(status);
  }
}

function withdraw({ cancellers, kernel }: JobDesk, id: string): void {
  cancellers.delete(id);
  kernel.withdrawJob(id).catch(ignore);
}

/**
 * Keeps the rule of a stopped bundle's job until its function is over. The job leaves its family, so that cancelling
 * the family does not free the rule early. Only cancelling this very job does.
 */
function keepRule(desk: JobDesk, ticket: JobTicket, unfinished: Promise<unknown>): void {
  const subTask = 'Its bundle has stopped. It keeps its rule until it ends, or you cancel it.';
  desk.kernel.postJob({ ...ticket, family: undefined, subTask }).catch(ignore);
  const free = whenOver(unfinished, () => withdraw(desk, ticket.id));
  desk.cancellers.set(ticket.id, free);
}
