import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { LaunchRequest } from '../kernel/launch';

export interface Arguments extends LaunchRequest {
  readonly files: readonly string[];
}

/** Picks our own options from among Electron's and Chromium's. */
export function readArguments(argv: readonly string[]): Arguments {
  const { values, positionals } = parseArgs({
    args: argv.slice(1),
    strict: false,
    options: {
      plugins: { type: 'string', multiple: true, default: [] },
      open: { type: 'string', multiple: true, default: [] },
      data: { type: 'string' },
      locale: { type: 'string' },
      'developer-tools': { type: 'boolean' },
      'safe-mode': { type: 'boolean' },
    },
  });
  // The system passes files to open as plain arguments. The value of an unknown flag looks the same, so only existing
  // files count.
  const named = positionals.slice(process.defaultApp ? 1 : 0).filter(isFile);
  return {
    files: [...[values.open].flat().filter((file) => typeof file === 'string'), ...named.map((file) => resolve(file))],
    plugins: [values.plugins].flat().filter((folder) => typeof folder === 'string'),
    data: typeof values.data === 'string' ? values.data : undefined,
    locale: typeof values.locale === 'string' ? values.locale : undefined,
    developerTools: values['developer-tools'] === true,
    safeMode: values['safe-mode'] === true,
  };
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
