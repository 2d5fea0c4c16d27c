/** Writes a site. One key holds all four roles of The Update Framework. */
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { Metadata, MetadataKind, MetaFile, Root, Snapshot, TargetFile, Targets, Timestamp } from '@tufjs/models';
import { messageOf } from '../../util/errors';
import { writeAtomically } from '../disk/atomic';
import { withLock } from '../disk/lock';
import { keyOf, sha256, type SigningKey, toTufKey } from './keys';
import { type Listing, SITE_FORMAT, targetPathOf } from './listing';
import { SiteError } from './refusal';
import { DAY_MS } from './settings';

/** The other roles' metadata expires far sooner, and is signed with the same key. */
const ROOT_DAYS = 100 * 365;
/** A client that is halfway through reading the site, or a cache in front of it, still finds the earlier metadata. */
const KEPT_VERSIONS = 10;
const SPEC_VERSION = '1.0.31';

export interface Publication {
  readonly key: SigningKey;
  readonly files?: readonly { readonly listing: Listing; readonly content: Uint8Array }[];
  readonly withdrawals?: readonly { readonly id: string; readonly version: string; readonly reason: string }[];
  /** The key that takes over the site. */
  readonly newKey?: SigningKey;
  readonly name?: string;
  readonly expires: Date;
}

interface Published {
  readonly root: Metadata<Root>;
  readonly targets: Targets;
  readonly version: number;
}

/** Clients see all of a publication or none of it, since only timestamp.json is ever replaced. */
export function publish(folder: string, publication: Publication): void {
  withLock(join(folder, 'metadata', 'publish'), () => {
    const { key, newKey, files = [], withdrawals = [] } = publication;
    const before = readSite(folder, key);
    const targets = { ...before?.targets.targets };
    const contents = files.map(({ listing, content }) => [addTarget(targets, listing, content), content] as const);
    for (const withdrawal of withdrawals) withdraw(targets, withdrawal);
    for (const [target, content] of contents) writeAtomically(fileOf(folder, target), content);

    const keys = newKey ? [key, newKey] : [key];
    const write = (name: string, signed: Root | Targets | Snapshot | Timestamp, signers = keys): MetaFile => {
      const metadata = new Metadata(signed);
      for (const signer of signers) metadata.sign(signer.sign);
      const text = JSON.stringify(metadata.toJSON());
      writeAtomically(join(folder, 'metadata', `${name}.json`), text);
      return new MetaFile({
        version: signed.version,
        length: Buffer.byteLength(text),
        hashes: { sha256: sha256(text) },
      });
    };
    if (!before) write('1.root', rootFor(key, 1), [key]);
    const version = (before?.version ?? 0) + 1;
    const common = { version, specVersion: SPEC_VERSION, expires: toTufDate(publication.expires) };
    const earlier = before?.targets.unrecognizedFields.penumbra as { name?: string } | undefined;
    const penumbra = { format: SITE_FORMAT, name: publication.name ?? earlier?.name ?? basename(resolve(folder)) };
    const targetsMeta = write(
      `${version}.targets`,
      new Targets({ ...common, targets, unrecognizedFields: { penumbra } }),
    );
    const snapshotMeta = write(
      `${version}.snapshot`,
      new Snapshot({ ...common, meta: { 'targets.json': targetsMeta } }),
    );
    write('timestamp', new Timestamp({ ...common, snapshotMeta }));
    // Both keys have signed the rest, so the site is valid before this step and after it.
    const nextRoot = (before?.root.signed.version ?? 1) + 1;
    if (newKey) write(`${nextRoot}.root`, rootFor(newKey, nextRoot));
    for (const role of ['targets', 'snapshot'])
      rmSync(join(folder, 'metadata', `${version - KEPT_VERSIONS}.${role}.json`), { force: true });
  });
}

/** What is on a site already, each with the path of its file. */
export function listPublished(folder: string, key: SigningKey): { listing: Listing; file: string }[] {
  const targets = Object.values(readSite(folder, key)?.targets.targets ?? {});
  return targets.map((target) => ({ listing: listingOf(target), file: fileOf(folder, target) }));
}

/** Nothing for a new site. What is there is verified, or publishing would sign whatever somebody else has put there. */
function readSite(folder: string, key: SigningKey): Published | undefined {
  const metadata = join(folder, 'metadata');
  const names = existsSync(metadata) ? readdirSync(metadata) : [];
  const read = (name: string): never => JSON.parse(readFileSync(join(metadata, `${name}.json`), 'utf8')) as never;
  // A first publication that was interrupted has no timestamp yet.
  if (!names.some((name) => /^(timestamp|([2-9]|\d\d+)\.\w+)\.json$/.test(name))) return undefined;
  try {
    const newest = Math.max(1, ...names.map((name) => Number(/^(\d+)\.root\.json$/.exec(name)?.[1] ?? 0)));
    const root = Metadata.fromJSON(MetadataKind.Root, read(`${newest}.root`));
    if (keyOf(root) !== key.publicKey) {
      throw new SiteError(`${folder} is signed with another key. Its public key is ${keyOf(root)}.`);
    }
    toTufKey(key.publicKey).verifySignature(root);
    const timestamp = Metadata.fromJSON(MetadataKind.Timestamp, read('timestamp'));
    root.verifyDelegate(MetadataKind.Timestamp, timestamp);
    const { version } = timestamp.signed;
    const targets = Metadata.fromJSON(MetadataKind.Targets, read(`${version}.targets`));
    root.verifyDelegate(MetadataKind.Targets, targets);
    if (targets.signed.version !== version) throw new Error(`${version}.targets.json has another version`);
    return { root, targets: targets.signed, version };
  } catch (error) {
    if (error instanceof SiteError) throw error;
    throw new SiteError(
      `The metadata in ${folder} is damaged or was changed (${messageOf(error)}). Restore it from a copy.`,
    );
  }
}

function addTarget(targets: Record<string, TargetFile>, listing: Listing, content: Uint8Array): TargetFile {
  const path = targetPathOf(listing);
  const hashes = { sha256: sha256(content) };
  const known = targets[path];
  if (known && known.hashes.sha256 !== hashes.sha256) {
    const fact = `${listing.id} ${listing.version} is published already, and a published version cannot be changed`;
    throw new SiteError(`${fact}. Give it a higher version.`);
  }
  return (targets[path] ??= toTarget({ path, hashes, length: content.length }, listing));
}

function withdraw(targets: Record<string, TargetFile>, withdrawal: NonNullable<Publication['withdrawals']>[0]): void {
  const { id, version, reason } = withdrawal;
  const found = Object.values(targets).filter((one) => listingOf(one).id === id && listingOf(one).version === version);
  if (found.length === 0) throw new SiteError(`${id} ${version} is not on the site, so it cannot be withdrawn.`);
  for (const target of found) targets[target.path] = toTarget(target, { ...listingOf(target), withdrawn: reason });
}

function toTarget(
  { path, hashes, length }: Pick<TargetFile, 'path' | 'hashes' | 'length'>,
  listing: Listing,
): TargetFile {
  // Canonical JSON cannot hold `undefined`.
  return new TargetFile({ path, hashes, length, unrecognizedFields: { custom: JSON.parse(JSON.stringify(listing)) } });
}

function listingOf({ custom }: TargetFile): Listing {
  return custom as unknown as Listing;
}

function fileOf(folder: string, { hashes, path }: TargetFile): string {
  return join(folder, 'targets', `${hashes.sha256}.${path}`);
}

function rootFor({ publicKey }: SigningKey, version: number): Root {
  const expires = toTufDate(new Date(Date.now() + ROOT_DAYS * DAY_MS));
  const root = new Root({ version, specVersion: SPEC_VERSION, expires, consistentSnapshot: true });
  for (const role of Object.values(MetadataKind)) root.addKey(toTufKey(publicKey), role);
  return root;
}

function toTufDate(date: Date): string {
  return date.toISOString().replace(/\.\d+Z$/, 'Z');
}
