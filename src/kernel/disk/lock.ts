/** What processes that share a data folder need, to keep out of each other's way. */
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { pause } from '../../node-host/locks';
import { codeOf, makeFolder } from './atomic';

/**
 * A lock is held only for one small write. A lock this old was left by a process that hangs, or by one whose id another
 * process has taken since.
 */
const STALE_MS = 10_000;
/** Windows refuses to make a file while one of that name is still being deleted. */
const MOST_REFUSALS = 20;

export function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // On Linux, a process that has ended stays listed as a zombie until its parent waits for it.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** Runs `work` while no other process does so for `file`. Where no lock can be made, the work goes ahead without. */
export function withLock(file: string, work: () => void): void {
  const lock = `${file}.lock`;
  if (!acquire(lock)) return work();
  try {
    work();
  } finally {
    remove(lock);
  }
}

function acquire(lock: string): boolean {
  for (let refusals = 0; ; pause(1 + Math.random() * 4)) {
    try {
      makeFolder(dirname(lock));
      writeFileSync(lock, String(process.pid), { flag: 'wx' });
      return true;
    } catch (error) {
      const { syscall } = error as NodeJS.ErrnoException;
      if (codeOf(error) === 'EEXIST' && syscall === 'open') {
        if (isStale(lock) && !remove(lock)) return false;
      } else if (codeOf(error) !== 'EPERM' || ++refusals > MOST_REFUSALS) {
        // On a full disk, the lock file can be created but not written to.
        if (syscall === 'write') remove(lock);
        return false;
      }
    }
  }
}

function isStale(lock: string): boolean {
  try {
    if (Math.abs(Date.now() - statSync(lock).mtimeMs) > STALE_MS) return true;
    const holder = readFileSync(lock, 'utf8');
    // Read the lock again: its holder may have finished and ended just now, and another process may have taken the lock
    // already.
    return Number(holder) > 0 && !isAlive(Number(holder)) && readFileSync(lock, 'utf8') === holder;
  } catch {
    return false;
  }
}

function remove(lock: string): boolean {
  try {
    rmSync(lock, { force: true });
    return true;
  } catch {
    return false;
  }
}
