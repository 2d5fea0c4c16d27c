import type { Scope } from './scope';

type Callback = (...args: unknown[]) => unknown;

/** A pair of functions that start and cancel a timer, such as `setTimeout` and `clearTimeout`. */
export interface TimerKind {
  readonly start: string;
  readonly cancel: string;
  readonly repeats?: boolean;
}

const EVERYWHERE: readonly TimerKind[] = [
  { start: 'setTimeout', cancel: 'clearTimeout' },
  { start: 'setInterval', cancel: 'clearInterval', repeats: true },
];

/** The timer functions of one bundle. They behave like the global ones, and their timers end with the bundle. */
export function ownedTimers(scope: Scope, special: TimerKind): Record<string, unknown> {
  const functions: Record<string, unknown> = {};
  // `clearTimeout` and `clearInterval` can each cancel both kinds of timer, so timeouts and intervals share one table.
  const shared = new Map<unknown, () => void>();
  for (const kind of [...EVERYWHERE, special]) {
    const pending = kind === special ? new Map<unknown, () => void>() : shared;
    const native = (name: string, ...args: unknown[]): unknown => (Reflect.get(globalThis, name) as Callback)(...args);
    const forget = (handle: unknown): void => {
      pending.get(handle)?.();
      pending.delete(handle);
    };
    const cancel = (handle: unknown): void => {
      forget(handle);
      native(kind.cancel, handle);
    };
    const start = (callback: Callback, ...rest: unknown[]): unknown => {
      if (typeof callback !== 'function') throw new TypeError(`${kind.start}() needs a function`);
      const fire = (...args: unknown[]): void => {
        if (!kind.repeats) forget(handle);
        scope.contain(`A ${kind.start} callback`, () => callback.apply(handle, args));
      };
      const handle = native(kind.start, fire, ...rest);
      const name = typeof rest[0] === 'number' ? `${kind.start}, ${rest[0]} ms` : kind.start;
      pending.set(handle, scope.own({ kind: 'timer', name, release: () => cancel(handle) }));
      return handle;
    };
    functions[kind.start] = start;
    functions[kind.cancel] = cancel;
  }
  return functions;
}
