import { join, resolve } from 'node:path';

/** The package's root, which is never written to. The sources (src/kernel) and the build (out/main) lie two below. */
export const INSTALLATION: string = resolve(__dirname, '..', '..');

/** The platform's own bundles. */
export const PLATFORM_FOLDER: string = join(INSTALLATION, 'platform');
