import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';

/** The signals with which Chromium ends after a fatal error. */
const FATAL = [constants.signals.SIGTRAP, constants.signals.SIGABRT].map((signal) => 128 + signal);
const PROBE_MS = 10_000;

/**
 * Advice for the user, if Electron ended with `code` because its sandbox cannot start. Electron's error message went
 * straight to the terminal. So Electron is started once more, without the application, to read that message.
 */
export function sandboxAdvice(code: number, executable: string, args: readonly string[]): string | undefined {
  if (process.platform !== 'linux' || !FATAL.includes(code)) return undefined;
  const flags = args.filter((one) => /^--[\w-]*sandbox$/.test(one));
  const { stderr } = spawnSync(executable, ['--version', ...flags], {
    encoding: 'utf8',
    timeout: PROBE_MS,
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  if (!/SUID sandbox|No usable sandbox|Failed to move to new namespace/.test(stderr ?? '')) return undefined;
  const helper = `'${join(dirname(realpathSync(executable)), 'chrome-sandbox').replaceAll("'", `'\\''`)}'`;
  return (
    "Chromium's sandbox cannot start, because this system keeps user namespaces from ordinary users, as Ubuntu " +
    '24.04 does. Run this once, then try again:\n' +
    `  sudo chown root:root ${helper} && sudo chmod 4755 ${helper}\n` +
    'If that folder is mounted with "nosuid", set XDG_CACHE_HOME to one that is not. Where you cannot be root, ' +
    '"penumbra run -- --no-sandbox" runs the window without that protection.'
  );
}
