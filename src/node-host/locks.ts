/** On Windows a virus scanner, an indexer or a copy under way can keep everybody else from a file for a moment. */
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../util/errors';

/** In the words of Node, and in those of the system, which esbuild passes on. */
const LOCKED = /EBUSY: resource busy|being used by another process|Sharing violation/;
/** About two seconds in all. */
const BLOCKING_PAUSES_MS = [5, 10, 25, 60, 100, 200, 300, 500, 800];
/** About five seconds in all. */
const PAUSES_MS = [...BLOCKING_PAUSES_MS, 1000, 1000, 1000];

/** Whether an error or a problem says that a file is locked. */
export function tellsOfLock({ message }: { readonly message: string }): boolean {
  return LOCKED.test(message);
}

/** Blocks the thread. */
export function pause(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** Repeats `work` while it throws an error that may pass. This blocks the thread, so prefer `whenUnlocked`. */
export function patiently<Result>(work: () => Result, mayPass: (error: unknown) => boolean = isLock): Result {
  for (const ms of BLOCKING_PAUSES_MS) {
    try {
      return work();
    } catch (error) {
      if (!mayPass(error)) throw error;
      pause(ms);
    }
  }
  return work();
}

export function readPatiently(file: string): Buffer {
  return patiently(() => readFileSync(file));
}

/** Repeats `work` while it fails for a lock, or gives a result with a lock among its problems. */
export async function whenUnlocked<Result>(
  work: () => Result | Promise<Result>,
  problemsOf: (result: Result) => readonly { readonly message: string }[] = () => [],
): Promise<Result> {
  for (const ms of PAUSES_MS) {
    try {
      const result = await work();
      if (!problemsOf(result).some(tellsOfLock)) return result;
    } catch (error) {
      if (!isLock(error)) throw error;
    }
    await sleep(ms);
  }
  return work();
}

function isLock(error: unknown): boolean {
  return LOCKED.test(messageOf(error));
}
