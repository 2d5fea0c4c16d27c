import { randomUUID } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { basename, dirname, join, toNamespacedPath } from 'node:path';
import { hashOf } from '../hash';
import { patiently } from '../locks';

const loaded = new Map<string, { stamp: string; versions: number; exports: unknown }>();

/**
 * A process cannot unload a native addon, and many cannot be set up twice, so every run of a bundle gets the same
 * instance until the file is replaced.
 */
export function loadAddon(file: string, cache: string): unknown {
  const stamp = stampOf(file);
  const { versions = 0, ...known } = loaded.get(file) ?? { stamp: '', exports: undefined };
  if (known.stamp === stamp) return known.exports;
  const module = { exports: {} };
  if (process.platform === 'win32') process.dlopen(module, toNamespacedPath(copyOf(file, cache)));
  // The system identifies a loaded library by the spelling of its path. Under the old spelling, it would hand back the
  // library that has been replaced.
  else process.dlopen(module, `${dirname(file)}/${'./'.repeat(versions)}${basename(file)}`);
  loaded.set(file, { stamp, versions: versions + 1, exports: module.exports });
  return module.exports;
}

/**
 * Windows lets nobody delete or overwrite a library that is loaded, which would block the bundle's update. It looks for
 * the DLLs that an addon needs in the addon's folder, so they are copied too.
 */
function copyOf(addon: string, cache: string): string {
  const home = dirname(addon);
  const libraries = readdirSync(home).filter((name) => /\.dll$/i.test(name));
  const files = [addon, ...libraries.map((name) => join(home, name))];
  const folder = join(cache, `addon-${hashOf([...files, ...files.map(stampOf)])}`);
  mkdirSync(folder, { recursive: true });
  // The cache is cleared by age.
  utimesSync(folder, new Date(), new Date());
  for (const file of files) copyOnce(file, join(folder, basename(file)));
  return join(folder, basename(addon));
}

/** The copy appears whole or not at all, even if another process is at the same work. */
function copyOnce(file: string, copy: string): void {
  if (existsSync(copy)) return;
  const draft = `${copy}.${randomUUID()}`;
  try {
    patiently(() => copyFileSync(file, draft));
    patiently(
      () => existsSync(copy) || renameSync(draft, copy),
      () => true,
    );
  } finally {
    rmSync(draft, { force: true, maxRetries: 5 });
  }
}

function stampOf(file: string): string {
  const { ino, size, mtimeMs } = statSync(file);
  return `${ino} ${size} ${mtimeMs}`;
}
