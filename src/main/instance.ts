import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { app } from 'electron';
import { hashOf } from '../node-host/hash';

/**
 * Gives Chromium its folder, and says whether this is the only window on the data folder. If not, that one
 * is told, and opens the `files`.
 */
export function claimDataFolder(dataFolder: string, files: readonly string[]): boolean {
  // Chromium cannot start without a folder to write to. The stores tell the user about the data folder.
  const folder = [join(dataFolder, 'chromium'), join(tmpdir(), `penumbra-${hashOf([dataFolder])}`)].find(isWritable);
  if (!folder) throw new Error(`Neither ${dataFolder} nor ${tmpdir()} can be written to.`);
  app.setPath('userData', folder);
  if (app.requestSingleInstanceLock({ files })) return true;
  console.error(`${app.getName()} is already running on ${dataFolder}, so its window was brought to the front.`);
  return false;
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
