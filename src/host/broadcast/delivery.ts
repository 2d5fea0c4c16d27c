import { isThenable, withDeadline } from '../../util/async';
import { namedError } from '../../util/errors';
import { methodsOf } from '../executable';
import type { Scope } from '../scope';
import type { ListenRequest } from '../../protocol';
import { nearMatches, withSuggestion } from '../../util/suggest';

/** A run of events that go to the same method: its name, then the arguments of each. */
export interface Batch {
  readonly name: string;
  readonly events: readonly unknown[][];
}

/** A listener as its mailbox sees it, in this host or another. */
export interface Sink {
  /**
   * Delivers a new batch, or continues the previous batch if none is given. It may return before the batch is finished,
   * and gives the number of events that it has delivered.
   */
  deliver(batch?: Batch): Promise<number>;
  /** Delivers one event, and gives the listener's answer. */
  ask(name: string, args: unknown[]): Promise<unknown>;
  terminate(): Promise<void>;
}

/** How long one listener may keep its process busy before the sender hears of its progress. */
const SLICE_MS = 25;

/** A view's method whose name is within this many edits of an event's name is taken for a typing mistake. */
const SLIP_EDITS = 2;

/** Calls one listener, in the listener's own process, one call after another. */
export class Delivery implements Sink {
  private batch: Batch = { name: '', events: [] };
  private next = 0;
  /** A listener that let a call time out is not waited for again until it answers one. */
  private responsive = true;
  private terminated?: Promise<void>;
  private readonly heard = new Set<string>();
  private readonly disown: () => void;

  private constructor(
    readonly scope: Scope,
    private readonly listener: object,
    private readonly request: ListenRequest,
  ) {
    this.disown = scope.own({ kind: 'listener', name: request.point, finish: () => this.terminate() });
  }

  /** Initialises the listener. */
  static async open(scope: Scope, instance: object | undefined, request: ListenRequest): Promise<Delivery> {
    if (!instance || scope.state !== 'open') throw namedError('Stopped', 'The listener has gone');
    const delivery = new Delivery(scope, instance, request);
    await scope.enter(() => delivery.tell('initialize', [request.source]));
    return delivery;
  }

  async deliver(batch?: Batch): Promise<number> {
    if (batch) [this.batch, this.next] = [batch, 0];
    const { name, events } = this.batch;
    const first = this.next;
    const until = performance.now() + SLICE_MS;
    this.reportIfMissing(name);
    do {
      await this.scope.enter(() => this.tellWhileSynchronous(until));
    } while (this.next < events.length && performance.now() < until);
    const handled = this.next - first;
    if (this.next === events.length) this.batch = { name, events: [] };
    return handled;
  }

  async ask(name: string, args: unknown[]): Promise<unknown> {
    if (this.terminated) throw namedError('Stopped', `${this.scope.owner.id} has stopped`);
    if (!this.has(name)) throw new TypeError(`the listener has no method ${name}()`);
    const answer = this.scope.enter(() => this.call(name, args));
    return isThenable(answer) ? withDeadline(answer, this.request.timeoutMs, `${name}()`) : answer;
  }

  terminate(): Promise<void> {
    this.disown();
    this.terminated ??= this.scope.enter(async () => this.tell('terminate', []));
    return this.terminated;
  }

  private tellWhileSynchronous(until: number): Promise<void> | undefined {
    const { name, events } = this.batch;
    if (this.terminated) this.next = events.length;
    while (this.next < events.length) {
      const answer = this.tell(name, events[this.next++] ?? []);
      // The clock is read only now and then, because reading it costs more than calling many a listener.
      if (answer || (this.next % 16 === 1 && performance.now() >= until)) return answer;
    }
    return undefined;
  }

  /** Makes a call whose result nobody wants. Gives a promise if the next call has to wait; it never rejects. */
  private tell(name: string, args: unknown[]): Promise<void> | undefined {
    try {
      const result = this.has(name) ? this.call(name, args) : undefined;
      return isThenable(result) ? this.follow(name, result) : undefined;
    } catch (error) {
      this.report(name, error);
      return undefined;
    }
  }

  private follow(name: string, result: PromiseLike<unknown>): Promise<void> | undefined {
    const answered = Promise.resolve(result)
      .catch((error) => this.report(name, error))
      .then(() => void (this.responsive = true));
    if (!this.responsive && name !== 'terminate') return undefined;
    return withDeadline(answered, this.request.timeoutMs, `${name}()`).catch((error) => {
      this.responsive = false;
      this.report(name, error);
    });
  }

  private has(name: string): boolean {
    return typeof (this.listener as Record<string, unknown>)[name] === 'function';
  }

  private call(name: string, args: unknown[]): unknown {
    return (this.listener as Record<string, (...args: unknown[]) => unknown>)[name]?.(...args);
  }

  private reportIfMissing(name: string): void {
    const { target, point } = this.request;
    if (this.heard.has(name)) return;
    this.heard.add(name);
    if (this.has(name)) return;
    if (!('element' in target)) {
      // A view may leave out the methods that it does not want. So warn only of a method that has nearly this name and
      // has never been called.
      const unheard = methodsOf(this.listener).filter((method) => !this.heard.has(method));
      const [slip] = nearMatches(name, unheard, SLIP_EDITS);
      if (slip) this.scope.warn(`A view follows ${point} with ${slip}(), but the event that came is ${name}().`);
      return;
    }
    const place = `${target.element.file}:${target.element.data.line}`;
    const message = `${this.listener.constructor?.name} listens to ${point} but has no method ${name}() (${place}).`;
    this.scope.blame(withSuggestion(message, name, methodsOf(this.listener)));
  }

  private report(name: string, error: unknown): void {
    this.scope.blame(`A listener to ${this.request.point} failed in ${name}()`, error);
  }
}
