import type { EventEmitter } from 'node:events';
import type { Scope } from '../host/scope';

type Listener = (...args: unknown[]) => unknown;
type Method = (event: string | symbol, listener: Listener) => NodeJS.Process;

/**
 * One bundle's `process.on` and related methods. The listeners are removed when the bundle stops. To the bundle's code,
 * that is the end of the process, so its `exit` listeners are called then.
 */
export function ownedProcessListeners(scope: Scope): Record<string, Method> {
  const emitter: EventEmitter = process;
  const added = new Map<Listener, { event: string | symbol; disown(): void }[]>();
  const forget = (event: string | symbol, listener: Listener): void => {
    const uses = added.get(listener) ?? [];
    const index = uses.findLastIndex((use) => use.event === event);
    if (index >= 0) uses.splice(index, 1)[0]?.disown();
    if (uses.length === 0) added.delete(listener);
  };
  const off: Method = (event, listener) => {
    emitter.off(event, listener);
    forget(event, listener);
    return process;
  };
  const adding =
    (method: 'on' | 'once' | 'prependListener' | 'prependOnceListener'): Method =>
    (event, listener) => {
      emitter[method](event, listener);
      const release = (): void => void (event === 'exit' ? exit() : off(event, listener));
      const disown = scope.own({ kind: 'listener', name: `process ${String(event)}`, release });
      added.set(listener, [...(added.get(listener) ?? []), { event, disown }]);
      return process;
    };
  /** Calls all of the bundle's, in the order that Node would. */
  const exit = (): void => {
    for (const listener of emitter.listeners('exit') as Listener[]) {
      if (!added.get(listener)?.some(({ event }) => event === 'exit')) continue;
      off('exit', listener);
      try {
        scope.enter(() => listener.call(process, 0));
      } catch (error) {
        scope.blame('A listener to the exit of the process failed', error);
      }
    }
  };
  return {
    on: adding('on'),
    addListener: adding('on'),
    once: adding('once'),
    prependListener: adding('prependListener'),
    prependOnceListener: adding('prependOnceListener'),
    off,
    removeListener: off,
  };
}
