import { CommandError } from '../command';
import { isOnPath } from '../electron/system';

/** Refuses, before any long work, if a program is missing. `from` is its Debian package. */
export function requireTool(program: string, from: string, purpose: string): void {
  if (isOnPath(program) || isOnPath(`${program}.exe`)) return;
  throw new CommandError(
    `${purpose} needs the program ${program}, which is not on the PATH. Install it, on Debian or Ubuntu with:\n` +
      `  sudo apt-get install ${from}`,
  );
}
