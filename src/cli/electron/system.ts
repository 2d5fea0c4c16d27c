import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { CommandError } from '../command';
import { withProgress } from '../terminal';

/** In the syntax of `apt-get satisfy`. Newer releases of Debian and Ubuntu renamed some of them. */
export const ELECTRON_PACKAGES: string =
  'libgtk-3-0t64 | libgtk-3-0, libasound2t64 | libasound2, libnss3, libgbm1, fonts-dejavu-core';

export function isRoot(): boolean {
  return process.getuid?.() === 0;
}

export function isOnPath(program: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, program)));
}

/** Gives the program's standard output, or fails with what it wrote to standard error. */
export function runProgram(
  program: string,
  args: readonly string[],
  options: { cwd?: string; env?: NodeJS.ProcessEnv; timeout?: number } = {},
): Promise<string> {
  return new Promise((resolve, reject) => {
    const env = { ...process.env, ...options.env };
    execFile(program, args, { ...options, env, maxBuffer: Infinity }, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else if (error.killed) reject(new CommandError(`${program} did not finish in time.`));
      else reject(new CommandError(stderr.trim() || error.message));
    });
  });
}

/** Gives whether anything had to be installed. */
export async function ensureLibraries(executable: string): Promise<boolean> {
  const missing = await missingLibraries(executable);
  if (missing.length === 0) return false;
  await installPackages(ELECTRON_PACKAGES, `Electron needs system libraries that are missing: ${missing.join(', ')}.`);
  const left = await missingLibraries(executable);
  if (left.length > 0) throw new CommandError(`Electron still lacks these system libraries: ${left.join(', ')}.`);
  return true;
}

/** Installs Debian packages if this process is root. Otherwise it fails with `reason` and the exact command to run. */
export async function installPackages(packages: string, reason: string): Promise<void> {
  const install = ['satisfy', '-y', '--no-install-recommends'];
  const hasApt = isOnPath('apt-get');
  if (!hasApt || !isRoot()) {
    const advice = hasApt ? 'Run this, then try again' : "Use your system's package manager. On Debian that would be";
    const command = `sudo apt-get update && sudo apt-get ${install.join(' ')} '${packages}'`;
    throw new CommandError(`${reason}\n${advice}:\n  ${command}`);
  }
  await withProgress(`Installing with apt: ${packages}`, async () => {
    const env = { DEBIAN_FRONTEND: 'noninteractive' };
    await runProgram('apt-get', ['update'], { env });
    await runProgram('apt-get', [...install, packages], { env });
  });
}

async function missingLibraries(executable: string): Promise<string[]> {
  if (process.platform !== 'linux') return [];
  // ldd refuses a wrapper script, which may well work.
  const listing = await runProgram('ldd', [executable], { env: { LC_ALL: 'C' } }).catch(() => '');
  return [...new Set(listing.match(/\S+(?= => not found)/g))];
}
