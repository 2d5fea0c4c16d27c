import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { tempFolder, writeFiles } from './bundles';

/** An empty system in a temporary folder, and the real dpkg to install into it. */
export function scratchRoot() {
  const root = writeFiles(tempFolder(), { 'var/lib/dpkg/status': '' });
  chmodSync(root, 0o755);
  const flags = [`--root=${root}`, `--log=${join(root, 'var/dpkg.log')}`];
  // The scratch root has no shell for the scripts, and the libraries are this machine's.
  const forces = '--force-script-chrootless,depends,not-root,bad-path,unsafe-io';
  const dpkg = (...args: string[]) => {
    const { status, stdout, stderr } = spawnSync('dpkg', [...flags, forces, ...args], { encoding: 'utf8' });
    if (status !== 0) throw new Error(stdout + stderr);
  };
  return { root, dpkg };
}
