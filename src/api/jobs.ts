import type { Live } from './events.js';

export type JobPriority = 'interactive' | 'short' | 'long' | 'build' | 'decorate';

export type JobState = 'none' | 'sleeping' | 'waiting' | 'running' | 'cancelling';

export type JobStatus<Result> =
  | { readonly status: 'ok'; readonly value: Result }
  | { readonly status: 'cancelled' }
  | { readonly status: 'error'; readonly error: unknown };

/**
 * The resources that a job needs exclusively, as one or more paths. Two paths conflict when they are equal or one lies
 * below the other: `files` conflicts with `files/a`, but `files/a` does not conflict with `files/b`.
 */
export type SchedulingRule = string | readonly string[];

export interface JobOptions {
  /** Orders jobs that wait at the same moment. The default is `long`. */
  readonly priority?: JobPriority;
  readonly family?: string;
  readonly rule?: SchedulingRule;
}

export interface ProgressMonitor {
  /** Aborted when the job is cancelled. */
  readonly signal: AbortSignal;
  beginTask(name: string, total: number): void;
  subTask(name: string): void;
  worked(units: number): void;
  /** A monitor whose whole task counts as `units` of this one. The next `split` or `worked` completes it. */
  split(units: number): ProgressMonitor;
  /** Await this in a long loop: it lets the rest of the app run now and then, and throws once the job is cancelled. */
  checkpoint(): Promise<void>;
}

export type JobFunction<Result> = (monitor: ProgressMonitor) => Result | Promise<Result>;

export interface JobInstance<Result> {
  readonly name: string;
  readonly state: JobState;
  /**
   * Schedules the job. This does nothing while the job is sleeping or waiting. While the job is running, it books one
   * more run, with the delay of the latest call.
   */
  schedule(delayMs?: number): void;
  /**
   * Cancels the job, and any run that is booked. Returns false if the job is running, because it then ends only when
   * its function does.
   */
  cancel(): boolean;
  /** How the current run ends, or how the last one did. Never rejects, unless the job was never scheduled. */
  join(): Promise<JobStatus<Result>>;
  /** Like `join`, but gives the value, and rejects with the job's error or with an `AbortError`. */
  result(): Promise<Result>;
}

export interface JobConstructor {
  new <Result = void>(name: string, run: JobFunction<Result>, options?: JobOptions): JobInstance<Result>;
}

export interface JobInfo {
  readonly id: string;
  readonly name: string;
  readonly bundle: string;
  readonly family?: string;
  readonly state: Exclude<JobState, 'none'>;
  /** When a sleeping job is due, in milliseconds since the epoch. */
  readonly dueAt?: number;
  /** The name of the job whose rule keeps this one waiting. */
  readonly blockedBy?: string;
  readonly task?: string;
  readonly subTask?: string;
  /** From 0 to 1; absent until the job calls `beginTask`. */
  readonly progress?: number;
}

/** The scheduled jobs of all processes. */
export interface Jobs extends Live<JobInfo[]> {
  cancel(id: string): Promise<void>;
  cancelFamily(family: string): Promise<void>;
  /** Resolves once no job of the family is scheduled any more. */
  joinFamily(family: string): Promise<void>;
  /**
   * Runs a plain function once nothing else holds `rule`. A caller that already holds the rule passes its monitor as
   * `within`; otherwise it would wait for itself.
   */
  runWithRule<Result>(rule: SchedulingRule, run: JobFunction<Result>, within?: ProgressMonitor): Promise<Result>;
}
