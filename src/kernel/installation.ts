import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

/** The package's root, which is never written to. The sources (src/kernel) and the build (out/main) lie two below. */
export const INSTALLATION: string = resolve(__dirname, '..', '..');

/** The platform's own bundles. */
export const PLATFORM_FOLDER: string = join(INSTALLATION, 'platform');

/** Whether the bundle at `location` is one of the platform's own. */
export function isPlatform(location: string): boolean {
  return dirname(location) === PLATFORM_FOLDER;
}

/**
 * The installation whose platform has the bundle at `location`: this one, or an app that the command line looks into.
 */
export function installationOf(location: string): string | undefined {
  if (isPlatform(location)) return INSTALLATION;
  const above = resolve(location, '..', '..');
  const isInPlatform = basename(dirname(location)) === 'platform';
  return isInPlatform && existsSync(join(above, 'out', 'main', 'thread.js')) ? above : undefined;
}
