/** What one site has, read from metadata that has been verified. */
import type { Manifest } from '../descriptors/manifest';
import { messages } from '../../protocol/messages';
import { isNumber, isString, shaped } from '../../util/guards';
import type { Candidate } from './choose';
import {
  type BundleListing,
  type InstallerListing,
  isBundleListing,
  isInstallerListing,
  manifestOf,
  textsOf,
} from './listing';

export interface Target<Listing> {
  /** The URL of its site. */
  readonly site: string;
  readonly path: string;
  readonly sha256: string;
  readonly sizeBytes: number;
  readonly listing: Listing;
}

export interface Release extends Target<BundleListing>, Candidate {
  readonly manifest: Manifest;
}

export interface Catalogue {
  readonly name: string;
  readonly format: number;
  readonly releases: readonly Release[];
  readonly installers: readonly Target<InstallerListing>[];
}

interface SignedTargets {
  readonly penumbra?: unknown;
  readonly targets: Readonly<Record<string, { length: number; hashes: { sha256?: string }; custom?: unknown }>>;
}

const isHeading = shaped({ format: isNumber, name: isString });

/** Targets of other kinds are left out, so that a later release can add some. Nothing for another program's site. */
export function parseCatalogue(site: string, text: string): Catalogue | undefined {
  const { penumbra, targets } = (JSON.parse(text) as { signed: SignedTargets }).signed;
  if (!isHeading(penumbra)) return undefined;
  const releases: Release[] = [];
  const installers: Target<InstallerListing>[] = [];
  for (const [path, { length, hashes, custom: listing }] of Object.entries(targets)) {
    const target = { site, path, sha256: hashes.sha256 ?? '', sizeBytes: length };
    if (isInstallerListing(listing)) installers.push({ ...target, listing });
    if (!isBundleListing(listing)) continue;
    const manifest = manifestOf(listing);
    if (manifest) releases.push({ ...target, listing, manifest, name: textsOf(listing, messages.locale).name });
  }
  return { ...(penumbra as Pick<Catalogue, 'name' | 'format'>), releases, installers };
}
