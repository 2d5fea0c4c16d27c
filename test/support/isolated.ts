/** A bundle that can be made to fail in each way that a process can. */
import { readFileSync } from 'node:fs';
import { action, activator, merge, OWN_PROCESS } from './specs';

const SPAWN = `import { spawn } from 'node:child_process';`;
/** A command whose program prints its id and stays, as a child of the shell. */
const IN_SHELL =
  process.platform === 'win32'
    ? `"${process.execPath}" -e "console.log(String(process.pid)); setInterval(Date.now, 1000)"`
    : 'sleep 600 & echo $!; wait';

/** How a process is said to have ended that has killed itself, or has aborted. */
export const [KILLED, ABORTED] =
  process.platform === 'win32' ? ['exit code 1', 'exit code 134'] : ['SIGKILL', 'SIGABRT'];

const FAULTS = {
  abort: `process.abort();`,
  kill: `process.kill(process.pid, 'SIGKILL');`,
  loop: `for (;;);`,
  memory: `const hoard = [new Array(1e6).fill(0.5)]; for (;;) hoard.push(hoard[0].slice());`,
};

export const fragile = merge(
  OWN_PROCESS,
  activator(`start() { console.log('fragile starts'); }`),
  action(
    'fragile.pids',
    `const shell = spawn(${JSON.stringify(IN_SHELL)}, { shell: true });
     const grandchild = await new Promise((resolve) => shell.stdout.once('data', resolve));
     return [process.pid, shell.pid, Number(grandchild)];`,
    'main',
    SPAWN,
  ),
  action('fragile.pid', `return process.pid;`),
  action('fragile.job', `await jobs.runWithRule('db', () => { console.log('holds the rule'); for (;;); });`),
  ...Object.entries(FAULTS).map(([name, code]) =>
    action(
      `fragile.${name}`,
      name === 'loop' ? `console.log('loops'); ${code}` : `await jobs.runWithRule('db', () => { ${code} });`,
    ),
  ),
);

/** Keeps the heap small, so that running out of it is quick. */
export const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=200' };

/** A process that has ended stays listed until its parent asks after it. */
export function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
