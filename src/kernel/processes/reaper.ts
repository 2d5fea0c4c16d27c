/** Ends a process with all that it has started, also when the application itself is killed. */
import { spawn } from 'node:child_process';
import { ignore } from '../../util/async';
import type { Reaper } from './child';
import { startWindowsReaper } from './windows/reaper';

/**
 * A shell script that ends processes when the application has gone. A process in an endless loop cannot notice that its
 * parent has gone, but the shell can, since its input ends then. The last line that it has read names the processes to
 * end. Each is stopped first, so that it cannot start further processes.
 */
const SCRIPT = `
while read -r line; do pids=$line; done
end() {
  kill -s STOP "$1" || return
  for child in $(cat /proc/"$1"/task/*/children || pgrep -P "$1"); do end "$child"; done
  kill -s KILL "$1"
}
for pid in $pids; do end "$pid"; done
kill -s KILL -- "-$0"
`;

export function startReaper(leader: number): Reaper {
  if (process.platform === 'win32') return startWindowsReaper(leader);
  const shell = spawn('/bin/sh', ['-c', SCRIPT, String(leader)], {
    detached: true,
    env: { PATH: `/usr/bin:/bin:${process.env.PATH ?? '/usr/local/bin'}` },
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const done = new Promise<void>((resolve) => shell.on('exit', () => resolve()).on('error', () => resolve()));
  shell.stdin.on('error', ignore).write(`${leader}\n`);
  return {
    watch: (pids) => void shell.stdin.write(`${pids.join(' ')}\n`),
    reap: () => (shell.stdin.end(), done),
  };
}
