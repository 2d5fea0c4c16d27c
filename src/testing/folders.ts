/** The folders that `startPlatform` and `startWindow` are given. */
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export function refuseMissing(plugins: readonly string[]): void {
  const missing = plugins.find((folder) => !existsSync(folder));
  if (missing) throw new Error(`The plug-ins folder ${resolve(missing)} does not exist`);
}

/** The test's own data folder, or else a new one. `release` removes only a new one. */
export function provideDataFolder(given: string | undefined): { readonly path: string; release(): void } {
  const path = given ? resolve(given) : mkdtempSync(join(tmpdir(), 'penumbra-'));
  const release = (): void => {
    try {
      if (!given) rmSync(path, { recursive: true, force: true, maxRetries: 5 });
    } catch (error) {
      // Windows keeps the copy of a loaded addon until its process ends.
      if (process.platform !== 'win32') throw error;
    }
  };
  return { path, release };
}
