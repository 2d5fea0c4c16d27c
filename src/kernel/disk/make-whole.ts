import { mkdtempSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { renamePatiently } from './atomic';

/** Has a file or folder appear whole or not at all. `make` writes it under a name that a running Penumbra ignores. */
export function makeWhole(path: string, make: (draft: string) => void): void {
  const scratch = mkdtempSync(join(path, '..', '.draft-'));
  try {
    make(join(scratch, basename(path)));
    renamePatiently(join(scratch, basename(path)), path);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
