import { statSync } from 'node:fs';
import { basename, dirname, sep, toNamespacedPath } from 'node:path';

const loaded = new Map<string, { stamp: string; versions: number; exports: unknown }>();

/**
 * A process cannot unload a native addon, and many cannot be set up twice, so every run of a bundle gets the same
 * instance until the file is replaced.
 */
export function loadAddon(file: string): unknown {
  const { ino, size, mtimeMs } = statSync(file);
  const stamp = `${ino} ${size} ${mtimeMs}`;
  const { versions = 0, ...known } = loaded.get(file) ?? { stamp: '', exports: undefined };
  if (known.stamp === stamp) return known.exports;
  const module = { exports: {} };
  // The system knows a library by the spelling of its path, and would hand back the one that was replaced.
  process.dlopen(module, toNamespacedPath(dirname(file) + sep) + `.${sep}`.repeat(versions) + basename(file));
  loaded.set(file, { stamp, versions: versions + 1, exports: module.exports });
  return module.exports;
}
