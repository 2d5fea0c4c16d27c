import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { app } from 'electron';

/** An opener that has not failed by then is taken to be showing the installer. */
const OPENING_MS = 2000;

/** Hands a newer version of the application to the system's installer, and quits, which keeps unsaved work as drafts. */
export async function runInstaller(file: string): Promise<void> {
  const [program, ...args] = commandFor(file);
  const child = spawn(program, args, { detached: true, stdio: 'ignore' });
  await once(child, 'spawn');
  child.unref();
  // On some desktops the opener runs until the installer closes. The application has to be gone before it is replaced,
  // which is why this is not shell.openPath: that waits.
  const [code] = await Promise.race([once(child, 'exit'), sleep(OPENING_MS, [0])]);
  if (code !== 0) throw new Error(`${program} ended with the code ${code}`);
  app.quit();
}

function commandFor(file: string): [string, ...string[]] {
  // The user has agreed already. With /RUN, the installer waits for this process to end and starts the new version.
  if (process.platform === 'win32') return [file, '/S', '/RUN'];
  return [process.platform === 'darwin' ? '/usr/bin/open' : 'xdg-open', file];
}
