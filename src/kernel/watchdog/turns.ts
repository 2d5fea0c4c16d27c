import { Emitter } from '../../util/emitter';

/**
 * In a loop of `await`s, the process leaves and re-enters a bundle's code all the time. Such a gap is never this long.
 */
const GAP_MS = 20;

/** The turns of the event loop in which bundles' code runs. While none does, nothing happens here. */
export class Turns {
  readonly began = new Emitter();
  /** Tells how many milliseconds of the turn each bundle took. */
  readonly ended = new Emitter<ReadonlyMap<string, number>>();
  private loads?: Map<string, number>;
  private running?: string;
  private latest?: string;
  private since = 0;

  /** Whose code is running, or was an instant ago. */
  get culprit(): string | undefined {
    return this.running ?? (performance.now() - this.since < GAP_MS ? this.latest : undefined);
  }

  /** Notes whose code the process has entered; nobody's, when it leaves it. */
  mark(bundle: string | undefined): void {
    const now = performance.now();
    const { loads, running } = this;
    const ms = now - this.since;
    const payer = running ?? (bundle === this.latest && ms < GAP_MS ? bundle : undefined);
    if (loads && payer !== undefined) loads.set(payer, (loads.get(payer) ?? 0) + ms);
    this.running = bundle;
    this.latest = bundle ?? running;
    this.since = now;
    if (!loads && bundle !== undefined) this.begin();
  }

  private begin(): void {
    const loads = (this.loads = new Map());
    setImmediate(() => {
      this.loads = undefined;
      this.ended.emit(loads);
    });
    this.began.emit();
  }
}
