import { fork } from 'node:child_process';
import type { Transport } from '../../protocol/rpc';
import { ignore } from '../../util/async';
import { messageOf } from '../../util/errors';

/** A process that has been asked to start. Messages wait until it has. */
export interface Child {
  readonly transport: Transport;
  readonly stderr: NodeJS.ReadableStream | null;
  /** Never settles if the process could not be started. */
  readonly pid: Promise<number>;
  /** Says how it ended, such as `exit code 1`. */
  readonly ended: Promise<string>;
}

/** Ends a child with all that it has started. */
export interface Reaper {
  /** Replaces the list of processes to end. */
  watch(pids: readonly number[]): void;
  /** `isIdle` says that the child has stopped in good order, so it waits for no program that it has not reported. */
  reap(isIdle: boolean): Promise<void>;
}

/** Starts a script. `name` is what the system's tools show. */
export type Launcher = (script: string, args: readonly string[], name: string) => Child;

/** The launcher of a headless run. */
export function forkChild(script: string, args: readonly string[]): Child {
  const child = fork(script, args, {
    serialization: 'advanced',
    stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
    // A debugger's port, or a test runner's loader, is not meant for it.
    execArgv: [],
    // A group of its own can be ended whole. Windows ends a child with its parent, unless it is detached.
    detached: process.platform !== 'win32',
  });
  return {
    transport: {
      send: (message) => void child.send(message as object, ignore),
      onMessage: (receive) => void child.on('message', receive),
    },
    stderr: child.stderr,
    pid: new Promise((resolve) => child.once('spawn', () => resolve(child.pid!))),
    ended: new Promise((resolve) => {
      child.once('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
      child.on('error', (error) => resolve(messageOf(error)));
    }),
  };
}
