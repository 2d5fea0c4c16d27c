import { spawn } from 'node:child_process';
import { CommandError } from '../../src/cli/command';
import { hasDisplay } from '../../src/cli/electron/launch';
import { installPackages, isOnPath } from '../../src/cli/electron/system';

export async function ensureDisplayServer(): Promise<void> {
  if (hasDisplay() || isOnPath('Xvfb')) return;
  await installPackages('xvfb', 'There is no display, so the window tests need Xvfb.');
}

/** Where there is no display, starts Xvfb on a free one and sets DISPLAY. Gives the function that stops it. */
export async function ensureDisplay(): Promise<() => void> {
  if (hasDisplay()) return () => {};
  await ensureDisplayServer();
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp', '-noreset']);
  const stop = (): void => void server.kill();
  process.once('exit', stop);
  let complaints = '';
  server.stderr.on('data', (chunk: Buffer) => (complaints += chunk.toString()));
  process.env.DISPLAY = await new Promise<string>((resolve, reject) => {
    server.stdout.once('data', (number: Buffer) => resolve(`:${number.toString().trim()}`));
    server.once('error', reject);
    server.once('close', () => reject(new CommandError(`Xvfb did not start:\n${complaints}`)));
  });
  return stop;
}
