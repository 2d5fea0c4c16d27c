import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { app, shell } from 'electron';

/** Hands a newer version of the application to the system's installer, and quits, which keeps unsaved work as drafts. */
export async function runInstaller(file: string): Promise<void> {
  if (process.platform === 'win32') {
    // The user has agreed already. With /RUN, the installer waits for this process to end and starts the new version.
    const installer = spawn(file, ['/S', '/RUN'], { detached: true, stdio: 'ignore' });
    await once(installer, 'spawn');
    installer.unref();
  } else {
    const failure = await shell.openPath(file);
    if (failure) throw new Error(failure);
  }
  app.quit();
}
