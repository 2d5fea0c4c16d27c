import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { notice } from '../terminal';
import { chooseElectron } from './choice';
import { sandboxAdvice } from './sandbox';
import { ensureLibraries, isRoot } from './system';

/** How long the application gets to quit when asked. A plug-in in an endless loop would never let it. */
const QUIT_SECONDS = 15;
/**
 * After this time, a second request to quit kills the application. A request that comes sooner may be the same Ctrl+C,
 * passed on by npm.
 */
const PATIENT_SECONDS = 3;

/** The exit code with which Linux refuses to start a program whose libraries are missing. */
const LOADER_FAILED = 127;

export function hasDisplay(): boolean {
  const { platform, env } = process;
  return platform === 'win32' || platform === 'darwin' || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
}

/** The path of an Electron that can start on this machine. */
export async function readyElectron(): Promise<string> {
  const { executable } = await chooseElectron();
  await ensureLibraries(executable);
  return executable;
}

/** Runs Electron, or a packaged app's `program`, to its end. Gives its exit code. */
export async function runElectron(args: readonly string[], program?: string): Promise<number> {
  const executable = program ?? (await chooseElectron()).executable;
  let code = await supervise(executable, args);
  // Looking for missing libraries beforehand would slow every launch.
  if (code === LOADER_FAILED && (await ensureLibraries(executable))) code = await supervise(executable, args);
  const advice = sandboxAdvice(code, executable, args);
  if (advice) notice(`\n${advice}`);
  return code;
}

async function supervise(executable: string, args: readonly string[]): Promise<number> {
  let deadline: NodeJS.Timeout | undefined;
  let isOverdue = false;
  const quit = (): void => {
    if (isOverdue) child.kill('SIGKILL');
    if (deadline) return;
    // Ctrl+C reaches the child too, and a second SIGINT would end Chromium at once. So the child is sent SIGTERM. On
    // Windows any signal kills the child outright, so none is sent, and the console's own Ctrl+C has to do.
    if (process.platform !== 'win32') child.kill('SIGTERM');
    deadline = setTimeout(() => {
      isOverdue = true;
      notice('The application has not quit yet. Press Ctrl+C again to kill it.');
      deadline = setTimeout(kill, (QUIT_SECONDS - PATIENT_SECONDS) * 1000);
    }, PATIENT_SECONDS * 1000);
  };
  const kill = (): void => {
    notice(`The application did not quit within ${QUIT_SECONDS} seconds, so it was killed.`);
    child.kill('SIGKILL');
  };
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  // Listen before the child is started. Otherwise a signal in between would end this process and leave the child
  // running.
  signals.forEach((signal) => process.on(signal, quit));
  // Chromium refuses to start its sandbox as root.
  const child = spawn(executable, isRoot() ? [...args, '--no-sandbox'] : args, {
    stdio: 'inherit',
    // Editors built on Electron leave this variable set, which would turn ours into plain Node.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  try {
    const [code, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
    return code ?? 128 + constants.signals[signal];
  } finally {
    clearTimeout(deadline);
    signals.forEach((signal) => process.off(signal, quit));
  }
}
