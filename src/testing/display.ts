/** A screen for window tests, on machines that have none. */
import { spawn } from 'node:child_process';
import { hasDisplay } from '../cli/electron/launch';
import { installPackages, isOnPath } from '../cli/electron/system';

export interface Display {
  /** What a program needs in its environment to draw there. */
  readonly env: Readonly<Record<string, string>>;
  close(): void;
}

export async function ensureDisplayServer(): Promise<void> {
  if (hasDisplay() || isOnPath('Xvfb')) return;
  await installPackages('xvfb', 'There is no display, so window tests need Xvfb.');
}

/** Gives the machine's own display or, if it has none, a new one from Xvfb. */
export async function openDisplay(): Promise<Display> {
  if (hasDisplay()) return { env: {}, close: () => {} };
  await ensureDisplayServer();
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp', '-noreset']);
  const close = (): void => {
    process.off('exit', close);
    server.kill();
  };
  process.once('exit', close);
  let complaints = '';
  server.stderr.on('data', (chunk: Buffer) => (complaints += chunk.toString()));
  return new Promise((resolve, reject) => {
    server.stdout.once('data', (number: Buffer) => resolve({ env: { DISPLAY: `:${String(number).trim()}` }, close }));
    server.once('error', reject);
    server.once('close', () => reject(new Error(`Xvfb did not start:\n${complaints}`)));
  });
}

/** Opens one display for all that this process starts. Gives the function that closes it. */
export async function ensureDisplay(): Promise<() => void> {
  const { env, close } = await openDisplay();
  Object.assign(process.env, env);
  return close;
}
