import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { ServerCommand } from '../common/language';

export function startProgram({ program, args = [] }: ServerCommand, folder?: string): ChildProcessWithoutNullStreams {
  const options = { cwd: folder, windowsHide: true };
  if (/\.[cm]?js$/i.test(program)) {
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
    return spawn(process.execPath, [program, ...args], { ...options, env });
  }
  const batch = process.platform === 'win32' ? findBatchFile(program) : undefined;
  if (!batch) return spawn(program, args, options);
  const words = [batch, ...args].map((word) => `"${word.replaceAll('"', '""')}"`);
  return spawn(words.join(' '), { ...options, shell: true });
}

/** On Windows, npm installs a program as a .cmd file, which only a shell can start. */
function findBatchFile(program: string): string | undefined {
  if (/\.(cmd|bat)$/i.test(program)) return program;
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, `${program}.cmd`))
    .find(existsSync);
}
