/** The packaged application itself, as something that a site can have a newer version of. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compareVersions, parseVersion, ZERO } from '../descriptors/version';
import { INSTALLATION } from '../installation';
import type { Target } from './catalogue';
import type { InstallerListing } from './listing';

/** What `penumbra package` writes into the application's package.json. */
export interface Application {
  readonly name: string;
  readonly productName: string;
  readonly version: string;
  /** The extension of the installer that it came in. A plain folder has none. */
  readonly installer?: string;
}

export interface Packaged {
  readonly application: Application;
  /** Starts the system's installer on a file, and quits. */
  runInstaller(file: string): Promise<void>;
}

/** Nothing unless this is a packaged application. */
export function readApplication(): Application | undefined {
  const manifest = JSON.parse(readFileSync(join(INSTALLATION, 'package.json'), 'utf8')) as Application;
  return 'penumbra' in manifest ? manifest : undefined;
}

/** The newest installer that would replace this application with a newer version. */
export function findInstaller(
  { name, version, installer }: Application,
  installers: readonly Target<InstallerListing>[],
): Target<InstallerListing> | undefined {
  const compare = (a: string, b: string): number => compareVersions(parseVersion(a) ?? ZERO, parseVersion(b) ?? ZERO);
  return installers
    .filter(({ listing: { id, platform, arch, extension, withdrawn } }) => {
      const isForUs = id === name && platform === process.platform && arch === process.arch && extension === installer;
      return isForUs && withdrawn === undefined;
    })
    .sort((a, b) => compare(b.listing.version, a.listing.version))
    .find(({ listing }) => compare(listing.version, version) > 0);
}
