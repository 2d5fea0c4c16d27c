import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { app } from 'electron';
import { hashOf } from '../node-host/hash';
import { messageOf } from '../util/errors';
import { handOver, receiveLaunches } from './handover';

/**
 * Gives Chromium its folder, and says whether this is the only instance that uses the data folder. If another instance
 * uses it, that instance is told to open the `files`.
 */
export async function claimDataFolder(dataFolder: string, files: readonly string[]): Promise<boolean> {
  // Chromium cannot start without a folder to write to. The stores tell the user about the data folder.
  const folder = [join(dataFolder, 'chromium'), join(tmpdir(), `penumbra-${hashOf([dataFolder])}`)].find(isWritable);
  if (!folder) throw new Error(`Neither ${dataFolder} nor ${tmpdir()} can be written to.`);
  app.setPath('userData', folder);
  if (!(await handOver(folder, { files }))) {
    // Chromium's lock decides between launches that come at the same moment.
    if (app.requestSingleInstanceLock()) return (listen(folder), true);
    if (!(await handOver(folder, { files })) && files.length > 0) console.error('Its files could not be handed over.');
  }
  console.error(`${app.getName()} is already running on ${dataFolder}, so its window was brought to the front.`);
  return false;
}

/** A later launch is announced as Electron would announce it. */
function listen(folder: string): void {
  try {
    const stop = receiveLaunches(folder, (launch) => app.emit('second-instance', {}, [], '', launch));
    app.once('quit', stop);
  } catch (error) {
    console.error(`Later launches cannot reach this one: ${messageOf(error)}`);
  }
}

function isWritable(folder: string): boolean {
  const probe = join(folder, `probe-${process.pid}`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    writeFileSync(probe, '.');
    rmSync(probe);
    return true;
  } catch {
    return false;
  }
}
