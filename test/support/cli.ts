import { join } from 'node:path';
import { REPOSITORY, tempFolder } from './bundles';
import { type ProcessOptions, start } from './processes';

export const BIN = join(REPOSITORY, 'bin', 'penumbra.js');

/** Starts the built command line. Its working directory and its default data folder are temporary ones. */
export function startCli(args: string[], { cwd = tempFolder(), env }: ProcessOptions = {}) {
  const home = env?.XDG_CONFIG_HOME ?? tempFolder();
  return start(process.execPath, [BIN, ...args], { cwd, env: { XDG_CONFIG_HOME: home, APPDATA: home, ...env } });
}

/** Runs the built command line to its end. */
export function runCli(args: string[], options?: ProcessOptions) {
  return startCli(args, options).ended;
}
