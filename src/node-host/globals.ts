/** What a bundle's main-side code gets in place of the globals and Node modules that would outlive it. */
import { Console } from 'node:console';
import * as promised from 'node:timers/promises';
import { promisify } from 'node:util';
import type { Scope } from '../host/scope';
import { ownedTimers } from '../host/timers';
import type { ConsoleWrite } from '../protocol';
import { ownedProcessListeners } from './process-listeners';

export interface MainGlobals extends Record<string, unknown> {
  readonly console: Console;
  /** Stands in for `node:timers/promises`. */
  readonly promises: object;
  /** The members of `process` that are the bundle's own. */
  readonly process: Readonly<Record<string, unknown>>;
}

export function createGlobals(scope: Scope, print: (line: ConsoleWrite) => void): MainGlobals {
  const timers = ownedTimers(scope, { start: 'setImmediate', cancel: 'clearImmediate' });
  const promises = promisedTimers(scope);
  Object.assign(timers.setTimeout as object, { [promisify.custom]: promises.setTimeout });
  Object.assign(timers.setImmediate as object, { [promisify.custom]: promises.setImmediate });
  const process = ownedProcessListeners(scope);
  return { ...timers, promises, process, console: createConsole(scope.owner.id, print) };
}

function createConsole(bundle: string, print: (line: ConsoleWrite) => void): Console {
  const streamFor = (stream: ConsoleWrite['stream']): NodeJS.WritableStream => {
    const write = (text: string): void => print({ console: bundle, bundle, stream, text: text.replace(/\n$/, '') });
    return { write } as NodeJS.WritableStream;
  };
  return new Console({ stdout: streamFor('out'), stderr: streamFor('err'), ignoreErrors: false, colorMode: false });
}

/**
 * A bundle's `node:timers/promises`. Once the bundle has stopped, its promises never settle, so a loop that sleeps in
 * them ends there and is garbage-collected.
 */
function promisedTimers(scope: Scope): typeof promised {
  const unlessStopped = <Value>(value: Value): Value | Promise<never> =>
    scope.state === 'closed' ? new Promise<never>(() => {}) : value;
  return {
    ...promised,
    setTimeout: (...args) => promised.setTimeout(...args).then(unlessStopped),
    setImmediate: (...args) => promised.setImmediate(...args).then(unlessStopped),
    async *setInterval(...args) {
      for await (const value of promised.setInterval(...args)) {
        if (scope.state === 'closed') break;
        yield value;
      }
      return unlessStopped(undefined);
    },
  };
}
