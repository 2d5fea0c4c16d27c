export interface Deferred<Value> {
  readonly promise: Promise<Value>;
  resolve(value: Value): void;
  reject(error: unknown): void;
}

export function deferred<Value = void>(): Deferred<Value> {
  let settle!: Pick<Deferred<Value>, 'resolve' | 'reject'>;
  const promise = new Promise<Value>((resolve, reject) => (settle = { resolve, reject }));
  return { promise, ...settle };
}

export class TimeoutError extends Error {
  override name = 'TimeoutError';
}

const TICK_MS = 1000;

/**
 * Stops waiting after `ms`, with a `TimeoutError` that names `what`. The work itself goes on. The time is counted in
 * ticks, so a stretch in which other code blocks the process, or the machine sleeps, counts as only one tick.
 */
export async function withDeadline<Value>(work: Value | PromiseLike<Value>, ms: number, what: string): Promise<Value> {
  const expired = deferred<never>();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const wait = (left: number): void => {
    if (left > 0) timer = setTimeout(wait, Math.min(left, TICK_MS), left - TICK_MS);
    else expired.reject(new TimeoutError(`${what} did not finish within ${ms / 1000} s`));
  };
  wait(ms);
  try {
    return await Promise.race([work, expired.promise]);
  } finally {
    clearTimeout(timer);
  }
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

/** Lets timers, input and messages have their turn. */
export function yieldTurn(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** Runs `action` right after the first call, and then at most once every `ms` for as long as calls keep coming. */
export function throttle(ms: number, action: () => void): () => void {
  let state: 'idle' | 'cooling' | 'due' = 'idle';
  const fire = (): void => {
    state = 'cooling';
    setTimeout(() => (state === 'due' ? fire() : (state = 'idle')), ms);
    action();
  };
  return () => {
    if (state === 'idle') queueMicrotask(fire);
    state = 'due';
  };
}

export function ignore(): void {}
