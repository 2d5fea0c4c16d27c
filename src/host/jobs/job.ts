import type {
  JobFunction,
  JobInstance,
  JobOptions,
  JobState,
  JobStatus,
  ProgressMonitor,
  SchedulingRule,
} from '../../api';
import { namedError } from '../../util/errors';
import type { Scope } from '../scope';
import { PRIORITY_DELAYS } from '../../protocol';
import { Execution, type JobDesk, type JobPlan } from './execution';
import { Monitor } from './monitor';
import { contains, pathsOf } from '../../protocol/rules';

export class Job<Result> implements JobInstance<Result> {
  readonly name: string;
  readonly #desk: JobDesk;
  readonly #scope: Scope;
  readonly #plan: JobPlan<Result>;
  #execution?: Execution<Result>;
  #bookedDelay?: number;

  constructor(desk: JobDesk, scope: Scope, name: string, run: JobFunction<Result>, options: JobOptions = {}) {
    const { priority = 'long', family, rule } = options;
    if (typeof run !== 'function') throw new TypeError(`The job "${name}" needs a function to run`);
    if (!Object.hasOwn(PRIORITY_DELAYS, priority)) {
      throw new TypeError(`"${priority}" is no priority. Use one of ${Object.keys(PRIORITY_DELAYS).join(', ')}.`);
    }
    this.name = String(name);
    this.#desk = desk;
    this.#scope = scope;
    this.#plan = { name: this.name, run, priority, family: family?.toString(), rule: pathsOf(rule) };
  }

  get state(): JobState {
    return this.#execution?.state ?? 'none';
  }

  schedule(delayMs = 0): void {
    if (!Number.isFinite(delayMs)) throw new RangeError(`"${this.name}" cannot be scheduled ${delayMs} ms from now`);
    if (this.state === 'running' || this.state === 'cancelling') this.#bookedDelay = delayMs;
    if (this.state !== 'none' || this.#scope.state !== 'open') return;
    this.#execution = new Execution(this.#desk, this.#scope, this.#plan, delayMs, {
      cancel: () => this.cancel(),
      ended: (status) => this.#ended(status),
    });
  }

  cancel(): boolean {
    this.#bookedDelay = undefined;
    return this.#execution?.cancel() ?? true;
  }

  async join(): Promise<JobStatus<Result>> {
    if (this.#execution) return this.#execution.join();
    if (this.#scope.state !== 'open') return { status: 'cancelled' };
    throw new Error(`The job "${this.name}" was never scheduled`);
  }

  async result(): Promise<Result> {
    return valueOf(this.name, await this.join());
  }

  #ended(status: JobStatus<Result>): void {
    if (status.status === 'error') this.#scope.blame(`The job "${this.name}" failed`, status.error);
    const delay = this.#bookedDelay;
    this.#bookedDelay = undefined;
    if (delay !== undefined) this.schedule(delay);
  }
}

export async function runWithRule<Result>(
  desk: JobDesk,
  scope: Scope,
  rule: SchedulingRule,
  run: JobFunction<Result>,
  within?: ProgressMonitor,
): Promise<Result> {
  const paths = pathsOf(rule);
  const name = run.name || `Work on ${[rule].flat().join(', ')}`;
  const held = within ? Monitor.ruleOf(within) : [];
  if (within && held.length > 0) {
    // A job may not take further paths while it holds some, because two jobs could then wait for each other for ever.
    if (!contains(held, paths)) throw new Error(`The rule ${paths} is not contained in the rule held, ${held}`);
    return run(within);
  }
  if (scope.state === 'closed') return valueOf(name, { status: 'cancelled' });
  const execution = new Execution(desk, scope, { name, run, priority: 'long', rule: paths }, 0);
  return valueOf(name, await execution.join());
}

function valueOf<Result>(name: string, status: JobStatus<Result>): Result {
  if (status.status === 'ok') return status.value;
  throw status.status === 'error' ? status.error : namedError('AbortError', `"${name}" was cancelled`);
}
