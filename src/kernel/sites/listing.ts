/** What a site's signed metadata says of each file, which is enough to resolve and describe it without a download. */
import { allowancesIn, type Allowance } from '../../protocol/policy';
import { isString, listOf, oneOf, optional, shaped, tableOf } from '../../util/guards';
import { declarationsOf } from '../analysis/declarations';
import { MANIFEST } from '../bundles/missing-manifest';
import { locate } from '../bundles/files';
import { basesOf, translationsOf } from '../bundles/translations';
import { readHeaders } from '../descriptors/headers';
import { type Manifest, parseManifest } from '../descriptors/manifest';
import { localeSuffixes, translate } from '../descriptors/properties';
import { formatVersion, parseVersion } from '../descriptors/version';
import type { InstalledBundle } from '../model';

/** The version of all that Penumbra adds to the formats of The Update Framework. */
export const SITE_FORMAT = 1;

export interface Texts {
  readonly name: string;
  readonly description: string;
  readonly vendor: string;
}

interface Listed {
  readonly id: string;
  readonly version: string;
  /** The reason, once the version has been withdrawn. */
  readonly withdrawn?: string;
}

export interface BundleListing extends Listed {
  readonly kind: 'bundle';
  /** The headers that resolving needs, as in MANIFEST.MF. */
  readonly manifest: string;
  /** The version of each export. That of a shared library comes from its package.json, not from the manifest. */
  readonly exports: readonly string[];
  /** By the ending of a translation's file name, such as `_de`. The original's is empty. */
  readonly texts: Readonly<Record<string, Texts>>;
  readonly allowances: readonly Allowance[];
}

/** Its id is the application's file name. */
export interface InstallerListing extends Listed {
  readonly kind: 'installer';
  readonly platform: string;
  readonly arch: string;
  readonly extension: string;
}

export type Listing = BundleListing | InstallerListing;

const RESOLVING = /^(bundle-(manifestversion|symbolicname|version)|fragment-host|require-bundle|\w+-package)$/i;
const INSTALLER = /^([a-z\d.-]+)-(\d+\.\d+\.\d+)-(linux|win32|darwin)-(x64|arm64)\.(deb|exe|zip)$/;

const isVersion = (value: unknown): boolean => isString(value) && parseVersion(value) !== undefined;
const LISTED = { id: isString, version: isVersion, withdrawn: optional(isString) };
const isTexts = shaped({ name: isString, description: isString, vendor: isString });

export const isBundleListing = shaped({
  ...LISTED,
  kind: oneOf('bundle'),
  manifest: isString,
  exports: listOf(isVersion),
  texts: (texts) => tableOf(isTexts)(texts) && shaped({ '': isTexts })(texts),
  allowances: listOf(shaped({ kind: isString, host: optional(isString), reason: optional(isString) })),
}) as (value: unknown) => value is BundleListing;

export const isInstallerListing = shaped({
  ...LISTED,
  kind: oneOf('installer'),
  platform: isString,
  arch: isString,
  extension: oneOf('deb', 'exe', 'zip'),
}) as (value: unknown) => value is InstallerListing;

export function listBundle(bundle: InstalledBundle): BundleListing {
  const { tree, manifest, sideFiles } = bundle.descriptors;
  const { headers } = readHeaders(tree.readDescriptor(locate(tree, MANIFEST)!));
  const textsIn = (suffix: string): Texts => {
    const tables = translationsOf(manifest, suffix.slice(1), [sideFiles]).map(({ table }) => table);
    const textOf = (wanted: string): string =>
      translate(headers.findLast(({ name }) => name.toLowerCase() === wanted)?.value ?? '', tables);
    const [name, description, vendor] = [textOf('bundle-name'), textOf('bundle-description'), textOf('bundle-vendor')];
    return { name: name || bundle.id, description, vendor };
  };
  const suffixes = basesOf(manifest, [sideFiles])
    .flat()
    .flatMap((base) => {
      const folder = base.slice(0, base.lastIndexOf('/') + 1);
      const paths = sideFiles.list(folder).map((name) => folder + name);
      return paths.flatMap(
        (path) => (path.startsWith(base) && /^(_\w+)\.properties$/i.exec(path.slice(base.length))?.[1]) || [],
      );
    });
  return {
    kind: 'bundle',
    id: bundle.id,
    version: bundle.version,
    manifest: headers.map(({ name, value }) => (RESOLVING.test(name) ? `${name}:${value}\n` : '')).join(''),
    exports: manifest.exports.map(({ version }) => formatVersion(version)),
    texts: Object.fromEntries(
      ['', ...suffixes].map((suffix) => [localeSuffixes(suffix.slice(1))[0]!, textsIn(suffix)]),
    ),
    allowances: allowancesOf(bundle),
  };
}

/** Nothing if the name is not one that `penumbra package --installer` gives. */
export function listInstaller(fileName: string): InstallerListing | undefined {
  const [, id, version = '', platform = '', arch = '', extension = ''] = INSTALLER.exec(fileName) ?? [];
  return id === undefined ? undefined : { kind: 'installer', id, version, platform, arch, extension };
}

/** The name of a target on the site. It is safe as a file's name and in a URL. */
export function targetPathOf(listing: Listing): string {
  const id = listing.id.replace(/[^\w.-]/g, (character) => `~${character.charCodeAt(0).toString(16)}`);
  if (listing.kind === 'bundle') return `${id}_${listing.version}.zip`;
  return `${id}-${listing.version}-${listing.platform}-${listing.arch}.${listing.extension}`;
}

/** Nothing if the listing contradicts itself. */
export function manifestOf({ id, version, manifest: text, exports }: BundleListing): Manifest | undefined {
  try {
    const manifest = parseManifest(Buffer.from(text), []);
    if (manifest.id !== id || formatVersion(manifest.version) !== version) return undefined;
    const versioned = manifest.exports.map((one, index) => ({ ...one, version: parseVersion(exports[index]!)! }));
    return { ...manifest, exports: versioned };
  } catch {
    return undefined;
  }
}

export function textsOf({ texts }: BundleListing, locale: string): Texts {
  return texts[localeSuffixes(locale).find((suffix) => Object.hasOwn(texts, suffix))!]!;
}

export function allowancesOf(bundle: InstalledBundle): Allowance[] {
  return allowancesIn(declarationsOf({ bundle, fragments: [] }).extensions.map(({ data }) => data));
}

/** What `declared` has beyond `known`. */
export function allowancesBeyond(declared: readonly Allowance[], known: readonly Allowance[]): Allowance[] {
  return declared.filter(({ kind, host }) => !known.some((other) => other.kind === kind && other.host === host));
}
