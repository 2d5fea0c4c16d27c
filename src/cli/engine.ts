import { setFlagsFromString } from 'node:v8';

/** The last V8 that is known to have these flags, which is Node 24's. An unknown flag would be complained about. */
const LAST_TRIED_V8 = 13;

/**
 * For a command that reads many bundles and is over within a second or so. A young heap that stays small touches less
 * fresh memory, and without inlining the optimised code is ready while there is still work for it.
 */
export function tuneForShortRun(): void {
  if (Number.parseInt(process.versions.v8) > LAST_TRIED_V8) return;
  setFlagsFromString('--semi-space-growth-factor=1 --no-turbo-inlining');
}
