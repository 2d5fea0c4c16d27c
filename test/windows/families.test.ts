import { spawn } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { findFamilies } from '../../src/kernel/processes/windows/families';
import { REPOSITORY } from '../support/bundles';
import { isRunning } from '../support/isolated';
import { start } from '../support/processes';
import { onWindows } from './support';

const NOON = Date.parse('2025-01-31T12:00:00Z');

/** Each row is an id, its parent's, and the minute after 12:00 UTC at which it began. */
const listing = (...rows: [number, number, number][]) =>
  rows.map(([pid, parent, minute]) => `${pid} ${parent} 20250131130${minute}00.000000+060\r\n`).join('');

test('the descendants of a process that has ended are found, but not those of an earlier one with its id', () => {
  const processes = listing([20, 10, 3], [30, 20, 4], [40, 10, 1], [50, 20, 2], [60, 1, 5]);
  expect(findFamilies([{ pid: 10, seenAt: NOON + 2 * 60_000 }], processes)).toEqual([10, 20, 30]);
});

test('a stranger that has been given the id of an ended process is left alone, with its children', () => {
  expect(findFamilies([{ pid: 10, seenAt: NOON }], listing([10, 1, 5], [20, 10, 6]))).toEqual([]);
});

// A utility process is not tied to the application's life either.
onWindows('the guardian ends a detached process that loops, once the application has gone', async () => {
  const looping = spawn(process.execPath, ['-e', 'for (;;);'], { detached: true, stdio: 'ignore' });
  onTestFinished(() => void looping.kill());
  const script = `require('./src/kernel/processes/reaper').startReaper(${looping.pid}).watch([${looping.pid}]);
    setTimeout(() => console.log('watching')); setInterval(() => {}, 1000);`;
  const application = start(process.execPath, ['-r', 'tsx/cjs', '-e', script], { cwd: REPOSITORY });
  await application.waitFor('watching');
  expect(isRunning(looping.pid!)).toBe(true);
  await application.stop('SIGKILL');
  await expect.poll(() => isRunning(looping.pid!)).toBe(false);
});
