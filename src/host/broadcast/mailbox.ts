import { deferred, ignore, TimeoutError, withDeadline } from '../../util/async';
import { type Snapshot, findUncloneable, refuseHollow } from '../../util/clone';
import { isNamed } from '../../util/errors';
import { Fifo } from '../../util/fifo';
import type { Batch, Sink } from './delivery';

/** What may wait for one listener. Beyond it, new events are dropped. */
export const QUEUE_LIMIT = { events: 100_000, bytes: 64 * 2 ** 20 };
const BATCH_LIMIT = { events: 2000, bytes: 2 ** 20 };
/** How long the last events wait for a listener to be created, whose process may have to start first. */
const CREATION_LIMIT_MS = 30_000;

export interface Connection {
  readonly sink: Sink;
  /** For a listener in another host: subscribes to the loss of that host. */
  readonly onLost?: (listener: () => void) => () => void;
}

/** What a mailbox needs of its broadcaster. */
export interface Route {
  readonly timeoutMs: number;
  /**
   * Whether the listener is created again when its host is restarted. A view's listener is not, since the view
   * subscribes again by itself.
   */
  readonly outlivesHost: boolean;
  /** Creates and initialises the listener. */
  connect(): Promise<Connection>;
  report(message: string, error?: unknown): void;
  /** Reports a fault of the sender's. */
  refuse(error: Error): void;
  countDropped(count: number): void;
}

/** Events for one method, or a single one whose answer is wanted. */
interface Parcel extends Batch {
  readonly events: unknown[][];
  size: number;
  /**
   * Whether the events hold only plain data. Any other event is sent in a parcel of its own, since it may fail to cross
   * to another host.
   */
  readonly plain: boolean;
  readonly answer?: { resolve(value: unknown): void; reject(error: unknown): void };
}

/** The sender's side of one listener: a bounded queue that is worked off in order, whatever the other listeners do. */
export class Mailbox {
  /** Why the listener could not be created. */
  failure?: { readonly error: unknown };
  private readonly parcels = new Fifo<Parcel>();
  private accepted = 0;
  private finished = 0;
  private bytes = 0;
  private overflow = 0;
  /** Resolves once the first attempt to create the listener is over. */
  private readonly created = deferred();
  private connection?: Connection;
  private unwatch?: () => void;
  private pumping = false;
  private closed = false;
  /** A listener that made no progress for too long is not waited for until it does. */
  private stalled = false;
  private stallTimer?: ReturnType<typeof setTimeout>;
  private readonly waiters = new Fifo<{ upTo: number; resolve(): void }>();

  constructor(private readonly route: Route) {
    this.wake();
  }

  /** Returns false if the event was dropped. */
  post(name: string, { values: args, size, plain }: Snapshot, answer?: Parcel['answer']): boolean {
    if (this.failure) return false;
    const queued = this.accepted - this.finished;
    if (queued >= QUEUE_LIMIT.events || (queued > 0 && this.bytes + size > QUEUE_LIMIT.bytes)) {
      if (this.overflow++ === 0) this.route.report('is too far behind, so events for it are being dropped');
      this.route.countDropped(1);
      return false;
    }
    const { last } = this.parcels;
    const fits = last && last.events.length < BATCH_LIMIT.events && last.size < BATCH_LIMIT.bytes;
    if (fits && last.name === name && !last.answer && !answer && last.plain && plain) {
      last.events.push(args);
      last.size += size;
    } else this.parcels.push({ name, events: [args], size, plain, answer });
    this.accepted++;
    this.bytes += size;
    this.wake();
    return true;
  }

  async ask(name: string, event: Snapshot): Promise<unknown> {
    const answer = deferred<unknown>();
    if (this.post(name, event, answer)) {
      void this.flush().then(() => answer.reject(new TimeoutError('The listener did not answer')));
    } else answer.reject(this.failure?.error ?? new Error('The listener is too far behind'));
    return answer.promise;
  }

  /** Resolves when all that was posted so far has been delivered, or the listener has stalled. */
  flush(): Promise<void> {
    if (!this.pumping || this.stalled) return Promise.resolve();
    if (this.waiters.length === 0) this.watchForStall();
    return new Promise((resolve) => this.waiters.push({ upTo: this.accepted, resolve }));
  }

  /** Delivers what it can, and terminates the listener. Never rejects. */
  async close(): Promise<void> {
    const isBeingCreated = !this.connection && !this.stalled && this.parcels.length > 0;
    if (isBeingCreated) await withDeadline(this.created.promise, CREATION_LIMIT_MS, 'Creating it').catch(ignore);
    await this.flush();
    this.closed = true;
    this.lose(this.discard(new Error('The broadcast ended')), 'when the broadcast ended');
    const { connection } = this;
    this.disconnect();
    const terminated = connection?.sink.terminate().catch(ignore);
    if (!this.stalled) await withDeadline(terminated, this.patience(), 'terminate()').catch(ignore);
  }

  private wake(): void {
    if (this.pumping || this.closed) return;
    this.pumping = true;
    queueMicrotask(() => void this.pump());
  }

  private async pump(): Promise<void> {
    while (!this.closed && !this.failure && (!this.connection || this.parcels.length > 0)) {
      const parcel = this.connection && this.parcels.shift();
      if (this.connection && parcel) await this.send(this.connection, parcel);
      else await this.connect().then(this.created.resolve);
    }
    this.pumping = false;
    this.reportOverflow();
    this.progress(0);
  }

  private async connect(): Promise<void> {
    try {
      const connection = await this.route.connect();
      if (this.closed) return await connection.sink.terminate().catch(ignore);
      this.connection = connection;
      this.unwatch = connection.onLost?.(() => {
        this.disconnect();
        if (this.route.outlivesHost) this.wake();
      });
    } catch (error) {
      if (isNamed(error, 'Disconnected') && this.route.outlivesHost) return;
      this.failure = { error };
      const count = this.discard(error);
      if (isGone(error)) this.lose(this.route.outlivesHost ? count : 0, 'when it went away');
      else if (!isNamed(error, 'NoWindow')) this.route.report('could not be created', error);
    }
  }

  private disconnect(): void {
    this.unwatch?.();
    this.connection = this.unwatch = undefined;
  }

  private async send({ sink, onLost }: Connection, { name, events, size, plain, answer }: Parcel): Promise<void> {
    let left = events.length;
    try {
      if (onLost && !plain) refuseHollow(`An argument of ${name}()`, events[0] ?? []);
      if (answer) {
        answer.resolve(await sink.ask(name, events[0] ?? []));
        left = 0;
        this.progress(1);
      }
      for (let batch: Batch | undefined = { name, events }; left > 0; batch = undefined) {
        const handled = await sink.deliver(batch);
        left -= handled;
        this.progress(handled);
      }
    } catch (error) {
      const [args = []] = events;
      const refusal = onLost && !plain ? findUncloneable(`An argument of ${name}()`, args) : undefined;
      answer?.reject(refusal ?? error);
      if (refusal) this.route.refuse(refusal);
      else if (isGone(error)) this.lose(left, 'when it went away');
      else this.route.report(`failed in ${name}()`, error);
      this.progress(left);
    }
    this.bytes -= size;
  }

  private progress(count: number): void {
    this.finished += count;
    this.stalled = false;
    if (this.waiters.length === 0) return;
    while ((this.waiters.first?.upTo ?? Infinity) <= this.finished) this.waiters.shift()?.resolve();
    if (this.waiters.length > 0) this.watchForStall();
    else clearTimeout(this.stallTimer);
  }

  private watchForStall(): void {
    clearTimeout(this.stallTimer);
    this.stallTimer = setTimeout(() => {
      this.stalled = true;
      this.route.report(`has not answered for ${this.patience() / 1000} s, and is no longer waited for`);
      for (const { resolve } of this.waiters.takeAll()) resolve();
    }, this.patience());
  }

  /**
   * How long to wait for the listener. This is longer than the timeout in the listener's own host, which can report the
   * fault more precisely.
   */
  private patience(): number {
    return this.route.timeoutMs + 2000;
  }

  /** Empties the queue, and returns how many events were in it. */
  private discard(reason: unknown): number {
    let count = 0;
    for (const { events, size, answer } of this.parcels.takeAll()) {
      answer?.reject(reason);
      count += events.length;
      this.bytes -= size;
    }
    this.finished += count;
    this.reportOverflow();
    return count;
  }

  private lose(count: number, when: string): void {
    if (count === 0) return;
    this.route.countDropped(count);
    this.route.report(`may have missed ${count} ${count === 1 ? 'event' : 'events'} ${when}`);
  }

  private reportOverflow(): void {
    if (this.overflow > 0) this.route.report(`missed ${this.overflow} events that did not fit in its queue`);
    this.overflow = 0;
  }
}

function isGone(error: unknown): boolean {
  return isNamed(error, 'Disconnected') || isNamed(error, 'Stopped');
}
