/** Lets an `AbortSignal` cross a connection: the other end gets a signal of its own, which aborts with the original. */
import { type ErrorData, fromErrorData, namedError, toErrorData } from '../util/errors';

/** Takes a signal's place in a message. */
export interface SignalStub {
  readonly id: number;
  /** Present if the signal had aborted when it was sent. */
  readonly reason?: ErrorData;
}

/** One end of a connection: the signals that it has sent, and those that it has received. */
export class Signals {
  private readonly ids = new WeakMap<AbortSignal, number>();
  private readonly received = new Map<number, AbortController>();
  private readonly collected: FinalizationRegistry<number>;
  private count = 0;

  /** `announceEnd` must make the other end of the connection call its `end`. */
  constructor(private readonly announceEnd: (id: number, reason?: ErrorData) => void) {
    this.collected = new FinalizationRegistry((id) => announceEnd(id));
  }

  /** The signal is followed beyond the call that takes it, since the callee may keep it for a cursor or a stream. */
  send(signal: AbortSignal): SignalStub {
    if (signal.aborted) return { id: 0, reason: toErrorData(signal.reason) };
    const known = this.ids.get(signal);
    if (known) return { id: known };
    const id = ++this.count;
    this.ids.set(signal, id);
    this.collected.register(signal, id);
    signal.addEventListener('abort', () => this.announceEnd(id, toErrorData(signal.reason)), { once: true });
    return { id };
  }

  receive({ id, reason }: SignalStub): AbortSignal {
    if (reason) return AbortSignal.abort(fromErrorData(reason));
    if (!this.received.has(id)) this.received.set(id, new AbortController());
    return this.received.get(id)!.signal;
  }

  /** With a reason, the original has aborted. Without one, it has been collected and never will. */
  end(id: number, reason?: ErrorData): void {
    const controller = this.received.get(id);
    this.received.delete(id);
    if (reason) controller?.abort(fromErrorData(reason));
  }

  /**
   * Aborts all received signals when the connection closes. Whoever could have cancelled the work has gone, and no
   * longer waits for it.
   */
  abortAll(reason: string): void {
    for (const id of this.received.keys()) this.end(id, toErrorData(namedError('AbortError', reason)));
  }
}
