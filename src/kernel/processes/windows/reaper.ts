import { spawn } from 'node:child_process';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import { ignore } from '../../../util/async';
import { INSTALLATION } from '../../installation';
import type { Reaper } from '../child';
import { type Ancestor, endFamilies } from './families';

/** What is to be ended, by the id of the own process that it belongs to. */
const watched = new Map<number, readonly Ancestor[]>();
/** The input of the one guardian, which runs while anything is watched. */
let guardian: Writable | undefined;

export function startWindowsReaper(leader: number): Reaper {
  let ancestors: readonly Ancestor[] = [];
  let isReaped = false;
  return {
    watch: (pids) => {
      if (isReaped) return;
      ancestors = pids.map((pid) => ancestors.find((one) => one.pid === pid) ?? { pid, seenAt: Date.now() });
      watched.set(leader, ancestors);
      tellGuardian();
    },
    reap: async (isIdle) => {
      isReaped = true;
      // Listing the processes takes a while, and most bundles have started none.
      if (!isIdle || ancestors.some(({ pid }) => pid !== leader)) await endFamilies(ancestors);
      if (watched.get(leader) === ancestors) watched.delete(leader);
      tellGuardian();
    },
  };
}

function tellGuardian(): void {
  if (watched.size > 0) guardian ??= startGuardian();
  guardian?.write(`${JSON.stringify([...watched.values()].flat())}\n`);
  if (watched.size > 0) return;
  guardian?.end();
  guardian = undefined;
}

function startGuardian(): Writable {
  const child = spawn(process.execPath, [join(INSTALLATION, 'out', 'main', 'guardian.js')], {
    // Otherwise Windows would end it together with the application.
    detached: true,
    windowsHide: true,
    // A working directory cannot be deleted, so it gets the system's.
    cwd: process.env.SystemRoot,
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: undefined },
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  child.on('error', ignore).unref();
  return child.stdin.on('error', ignore);
}
