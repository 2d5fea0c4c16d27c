/** Reads one site through tuf-js, and keeps what it has verified. */
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Metadata, MetadataKind, type Root } from '@tufjs/models';
import { Updater } from 'tuf-js';
import type { SiteIdentity } from '../../api';
import { messageOf } from '../../util/errors';
import { isNumber, tableOf } from '../../util/guards';
import { writeAtomically } from '../disk/atomic';
import { inScratchFolder } from '../disk/scratch';
import { displayUrl } from '../descriptors/site-address';
import { type Catalogue, parseCatalogue, type Target } from './catalogue';
import { keyOf, toTufKey } from './keys';
import { type Listing, SITE_FORMAT } from './listing';
import { refusal, SiteError } from './refusal';
import { isAbsence, SiteFetcher, type Transfer } from './transport';

const ROLES = ['root', 'timestamp', 'snapshot', 'targets'];
const MOST_ROOTS = 256;
const LARGEST_ROOT_BYTES = 512_000;

/** tuf-js tells its refusals apart only in their text. */
const REFUSALS: readonly (readonly [RegExp, string])[] = [
  [/is expired/, 'sites.expired'],
  [/is less than current version/, 'sites.older'],
  [/was signed by \d/, 'sites.otherKey'],
];

/** A site whose metadata has just been verified. */
export interface Connection {
  readonly catalogue: Catalogue;
  /** The key that it signs with now. */
  readonly key: string;
  download(target: Target<Listing>, file: string): Promise<void>;
}

export class SiteClient {
  private cached?: { readonly stamp: string; readonly catalogue: Catalogue | undefined };

  /** What has been verified is kept in `folder`. */
  constructor(
    private readonly site: SiteIdentity,
    private readonly folder: string,
  ) {}

  /** The catalogue as it was when any process last read the site. */
  get catalogue(): Catalogue | undefined {
    const file = join(this.folder, 'targets.json');
    try {
      const { mtimeMs, size } = statSync(file);
      const stamp = `${mtimeMs} ${size}`;
      if (this.cached?.stamp !== stamp)
        this.cached = { stamp, catalogue: parseCatalogue(this.site.url, readFileSync(file, 'utf8')) };
      return this.cached.catalogue;
    } catch {
      // The next `connect` replaces a damaged file.
      return undefined;
    }
  }

  /** When each release was first seen, by its hash. The site has no say in this, so it cannot backdate a release. */
  firstSeen(): Readonly<Record<string, number>> {
    try {
      const { value } = JSON.parse(readFileSync(join(this.folder, 'seen.json'), 'utf8')) as { value: never };
      return tableOf(isNumber)(value) ? value : {};
    } catch {
      return {};
    }
  }

  /** Brings the metadata up to date. The connection lasts until `use` has finished. */
  connect<Result>(transfer: Transfer, use: (connection: Connection) => Result | Promise<Result>): Promise<Result> {
    const { url, name: site } = this.site;
    return inScratchFolder(async (scratch) => {
      const fetcher = new SiteFetcher(site, scratch, transfer);
      const explain =
        (key: string, name = '') =>
        (error: unknown): never => {
          const known = REFUSALS.find(([pattern]) => pattern.test(messageOf(error)))?.[1];
          const isOurs = error instanceof SiteError || (error instanceof Error && 'syscall' in error);
          if (isOurs) throw error;
          throw (!known && fetcher.failure) || refusal(known ?? key, { site, name }, error);
        };
      const updater = await this.refresh(scratch, fetcher).catch(explain('sites.damaged'));
      const { catalogue } = this;
      if (!catalogue) throw refusal('sites.notFound', { site });
      if (catalogue.format > SITE_FORMAT) throw refusal('sites.newerFormat', { site });
      this.noteSeen(catalogue);
      return use({
        catalogue,
        key: keyOf(parseRoot(readFileSync(join(scratch, 'root.json')))!)!,
        download: async ({ path, listing }, file) => {
          const name = catalogue.releases.find((release) => release.path === path)?.name ?? listing.id;
          const target = await updater.getTargetInfo(path);
          if (!target) throw refusal('sites.incomplete', { site });
          await updater.downloadTarget(target, file, `${url}targets/`).catch(explain('sites.changed', name));
        },
      });
    });
  }

  /** tuf-js overwrites its files in place, so it works on copies, and a kill cannot damage what is trusted. */
  private async refresh(scratch: string, fetcher: SiteFetcher): Promise<Updater> {
    const read = (folder: string, role: string): Buffer | undefined =>
      existsSync(join(folder, `${role}.json`)) ? readFileSync(join(folder, `${role}.json`)) : undefined;
    const before = new Map(ROLES.map((role) => [role, read(this.folder, role)]));
    for (const [role, bytes] of before) if (bytes) writeFileSync(join(scratch, `${role}.json`), bytes);
    if (!parseRoot(before.get('root'))) writeFileSync(join(scratch, 'root.json'), await this.findRoot(fetcher));
    const updater = new Updater({ metadataDir: scratch, metadataBaseUrl: `${this.site.url}metadata/`, fetcher });
    try {
      await updater.refresh();
    } finally {
      // Whatever tuf-js has written is verified. A new root counts even if the rest failed, since it revokes a key.
      for (const role of ROLES) {
        const bytes = read(scratch, role);
        if (bytes && !before.get(role)?.equals(bytes)) writeAtomically(join(this.folder, `${role}.json`), bytes);
      }
    }
    return updater;
  }

  /**
   * Finds the first root metadata that belongs to the trusted key. The site may have had other keys before that key,
   * and after it.
   */
  private async findRoot(fetcher: SiteFetcher): Promise<Buffer> {
    const { url, key, name: site } = this.site;
    for (let version = 1; version <= MOST_ROOTS; version++) {
      let bytes: Buffer;
      try {
        bytes = await fetcher.downloadBytes(`${url}metadata/${version}.root.json`, LARGEST_ROOT_BYTES);
      } catch (error) {
        if (version > 1 && isAbsence(error)) break;
        throw error;
      }
      const root = parseRoot(bytes);
      if (!root) throw refusal('sites.damaged', { site });
      if (keyOf(root) !== key) continue;
      toTufKey(key).verifySignature(root);
      return bytes;
    }
    throw refusal('sites.otherKey', { site });
  }

  private noteSeen({ releases }: Catalogue): void {
    const seen = this.firstSeen();
    if (releases.every(({ sha256 }) => Object.hasOwn(seen, sha256))) return;
    const value = Object.fromEntries(releases.map(({ sha256 }) => [sha256, seen[sha256] ?? Date.now()]));
    writeAtomically(join(this.folder, 'seen.json'), JSON.stringify({ version: 1, value }));
  }
}

/** Takes a site's word for its first key, and follows its rotations from there. */
export function identify(url: string, transfer: Transfer): Promise<SiteIdentity> {
  const name = displayUrl(url);
  return inScratchFolder(async (scratch) => {
    const fetcher = new SiteFetcher(name, scratch, transfer);
    const bytes = await fetcher.downloadBytes(`${url}metadata/1.root.json`, LARGEST_ROOT_BYTES).catch(() => {
      throw fetcher.failure;
    });
    const root = parseRoot(bytes);
    const first = root && keyOf(root);
    if (!first) throw refusal('sites.damaged', { site: name });
    const client = new SiteClient({ url, name, key: first }, scratch);
    return client.connect(transfer, ({ catalogue, key }) => ({ url, name: catalogue.name, key }));
  });
}

/** Nothing unless it is a root that its own key has signed. */
function parseRoot(bytes: Buffer | undefined): Metadata<Root> | undefined {
  try {
    const root = Metadata.fromJSON(MetadataKind.Root, JSON.parse(String(bytes)));
    root.verifyDelegate(MetadataKind.Root, root);
    return root;
  } catch {
    return undefined;
  }
}
