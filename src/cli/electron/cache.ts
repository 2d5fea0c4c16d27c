import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { renamePatiently } from '../../kernel/disk/atomic';

/** A path in the user's cache of Electron runtimes, which all installations share. */
export function cachePath(name: string): string {
  const { platform, env } = process;
  const usual = platform === 'darwin' ? join(homedir(), 'Library', 'Caches') : join(homedir(), '.cache');
  return resolve(env.XDG_CACHE_HOME || env.LOCALAPPDATA || usual, 'penumbra-rcp', name);
}

/**
 * Makes `folder` appear whole or not at all. `make` works in a scratch folder and returns the path to keep. If `folder`
 * exists by then, `isComplete` decides: a complete folder is another process's work and stays, and a damaged one is
 * replaced.
 */
export async function fillCache(
  folder: string,
  isComplete: () => boolean,
  make: (scratch: string) => Promise<string>,
): Promise<void> {
  mkdirSync(dirname(folder), { recursive: true });
  const scratch = mkdtempSync(`${folder}.partial-`);
  try {
    const made = await make(scratch);
    if (isComplete()) return;
    if (existsSync(folder)) renamePatiently(folder, join(scratch, 'damaged'));
    renamePatiently(made, folder);
  } catch (error) {
    if (!isComplete()) throw error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
