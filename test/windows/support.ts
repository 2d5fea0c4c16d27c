import { closeSync, constants, openSync } from 'node:fs';
import { onTestFinished, test } from 'vitest';

export const onWindows = test.runIf(process.platform === 'win32');

/** libuv's flag for opening a file without sharing it. */
const EXCLUSIVE = 0x10000000;

/** Keeps everybody from a file, as a virus scanner can, until the result is called. */
export function lock(file: string) {
  let descriptor: number | undefined = openSync(file, constants.O_RDONLY | EXCLUSIVE);
  const unlock = () => {
    if (descriptor !== undefined) closeSync(descriptor);
    descriptor = undefined;
  };
  onTestFinished(unlock);
  return unlock;
}
