import type { ProgressMonitor } from '../../api';
import { yieldTurn } from '../../util/async';
import { STAYS_IN_PROCESS } from '../../util/clone';

/** How long a loop may keep the process to itself between checkpoints that yield. */
const TURN_MS = 10;

/** What all the monitors of one run share. */
export interface Progress {
  readonly signal: AbortSignal;
  rule: readonly string[];
  /** When the job last let others run. */
  yieldedAt: number;
  task?: string;
  subTask?: string;
  fraction?: number;
  changed(): void;
}

/** Covers the stretch of a job's progress bar that starts at `start` and is `width` wide. */
export class Monitor implements ProgressMonitor {
  readonly signal: AbortSignal;
  readonly #progress: Progress;
  readonly #start: number;
  readonly #width: number;
  readonly #isRoot: boolean;
  #total = 0;
  #done = 0;

  constructor(progress: Progress, stretch?: { start: number; width: number }) {
    this.signal = progress.signal;
    this.#progress = progress;
    this.#start = stretch?.start ?? 0;
    this.#width = stretch?.width ?? 1;
    this.#isRoot = !stretch;
  }

  get [STAYS_IN_PROCESS](): true {
    return true;
  }

  static ruleOf(monitor: ProgressMonitor): readonly string[] {
    return monitor instanceof Monitor ? monitor.#progress.rule : [];
  }

  beginTask(name: string, total: number): void {
    this.#progress[this.#isRoot ? 'task' : 'subTask'] = String(name);
    this.#total = total > 0 && Number.isFinite(total) ? total : 0;
    this.#done = 0;
    if (this.#isRoot) this.#progress.fraction = undefined;
    this.worked(0);
  }

  subTask(name: string): void {
    this.#progress.subTask = String(name);
    this.#progress.changed();
  }

  worked(units: number): void {
    this.#advance(units);
    if (this.#total > 0 && this.#width > 0) {
      this.#progress.fraction = Math.max(this.#progress.fraction ?? 0, this.#position());
    }
    this.#progress.changed();
  }

  split(units: number): ProgressMonitor {
    this.worked(0);
    const start = this.#position();
    this.#advance(units);
    return new Monitor(this.#progress, { start, width: this.#position() - start });
  }

  async checkpoint(): Promise<void> {
    if (performance.now() - this.#progress.yieldedAt > TURN_MS) {
      await yieldTurn();
      this.#progress.yieldedAt = performance.now();
    }
    this.signal.throwIfAborted();
  }

  #advance(units: number): void {
    if (units > 0) this.#done = Math.min(this.#total, this.#done + units);
  }

  #position(): number {
    return this.#start + (this.#total > 0 ? (this.#width * this.#done) / this.#total : 0);
  }
}
