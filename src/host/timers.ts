import type { Scope } from './scope';

type Callback = (...args: unknown[]) => unknown;

/** A way to have something called later, and to call it off. */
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
  // Either of clearTimeout and clearInterval cancels either timer, so those two share a table.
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
