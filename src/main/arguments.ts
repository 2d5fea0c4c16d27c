import { parseArgs } from 'node:util';
import type { LaunchRequest } from '../kernel/launch';

/** Picks our own options from among Electron's and Chromium's. */
export function readArguments(argv: readonly string[]): LaunchRequest {
  const { values } = parseArgs({
    args: argv.slice(1),
    strict: false,
    options: {
      plugins: { type: 'string', multiple: true, default: [] },
      data: { type: 'string' },
      'safe-mode': { type: 'boolean' },
    },
  });
  return {
    plugins: [values.plugins].flat().filter((folder) => typeof folder === 'string'),
    data: typeof values.data === 'string' ? values.data : undefined,
    safeMode: values['safe-mode'] === true,
  };
}
