import { ignore, withDeadline } from '../../util/async';

const BEAT_MS = 500;
/** A virus scanner or a cold disk can hold up a new process for many seconds. */
const START_LIMIT_MS = 30_000;

/** Finds out whether a process still answers. No timer runs while the process is at rest. */
export class Pulse {
  /** Resolves once the process has answered for the first time, or has ended. Until then, silence does not count. */
  readonly started: Promise<void>;
  /** When that was, by `performance.now()`. */
  startedAt: number = Infinity;
  private isDue = false;

  constructor(private readonly ping: () => Promise<unknown>) {
    this.started = withDeadline(ping(), START_LIMIT_MS, 'Starting')
      .catch(ignore)
      .then(() => void (this.startedAt = performance.now()));
  }

  /**
   * Sends a ping a moment from now, and calls `silent` repeatedly with the time that has passed until the answer comes.
   * The time is counted in timer beats, so a pause of this process, or of the machine, does not count against the
   * watched process.
   */
  watch(silent: (ms: number) => void): void {
    if (this.isDue) return;
    this.isDue = true;
    setTimeout(() => {
      this.isDue = false;
      this.take(silent);
    }, BEAT_MS).unref();
  }

  /** Resolves if a ping that is sent now goes unanswered for `limitMs`, and otherwise never. */
  whenSilentFor(limitMs: number): Promise<void> {
    return new Promise((resolve) => this.take((ms) => ms >= limitMs && resolve()));
  }

  /** Aborts once the process answers again, or has ended. */
  whileSilent(): AbortSignal {
    const silence = new AbortController();
    void this.ping()
      .catch(ignore)
      .then(() => silence.abort());
    return silence.signal;
  }

  private take(silent: (ms: number) => void): void {
    let ms = 0;
    const beating = setInterval(() => this.startedAt < Infinity && silent((ms += BEAT_MS)), BEAT_MS).unref();
    void this.ping()
      .catch(ignore)
      .then(() => clearInterval(beating));
  }
}
