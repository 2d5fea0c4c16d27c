/**
 * Holds what had been read and checked when the application last quit, so that a launch need not parse any descriptor.
 * The cache is used only if it is intact, and if every file of every bundle, and of Penumbra itself, still has the same
 * size and times.
 */
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { type Contribution, type PackedContribution, pack, unpack } from '../../protocol/contribution';
import { once } from '../../util/once';
import { listLocations, openTree, readBundle } from '../bundles';
import { EMPTY, type Tree } from '../bundles/files';
import { SideFiles } from '../bundles/side-files';
import { hasSameItems } from '../collections';
import { INSTALLATION } from '../installation';
import type { Descriptors, InstalledBundle, Reading } from '../model';
import type { Product } from '../product';
import { readCacheFile, writeCacheFile } from './cache-file';
import { type Entry, type Inventory, type Recalled, wasLocked } from './inventory';
import { compare, type Snapshot, stillHolds, takeSnapshot, takeSnapshotWithFolders } from './snapshot';

type PlainBundle = Omit<InstalledBundle, 'files' | 'descriptors'> & {
  readonly descriptors: Omit<Descriptors, 'tree' | 'xml' | 'sideFiles'>;
};
type PlainReading = Omit<Reading, 'bundle'> & { readonly bundle?: PlainBundle };

interface Place {
  readonly reading: PlainReading;
  readonly snapshot: Snapshot;
  /** Quicker to compare with the disk than `snapshot`. */
  readonly withFolders: Snapshot | undefined;
}

interface Content {
  readonly key: string;
  readonly locale: string;
  readonly product: Product;
  readonly folders: readonly string[];
  readonly places: readonly Place[];
  readonly disabled: readonly string[];
  readonly contributions: ReadonlyMap<string, PackedContribution>;
  readonly problems: Reading['problems'];
}

export class LaunchCache {
  private readonly key: string;
  /** The snapshots and the disabled bundles that the file is known to hold. */
  private held: readonly unknown[] = [];

  /** `request` stands for everything else that decides what a launch reads. It is part of the cache's key. */
  constructor(
    private readonly file: string,
    private readonly builtIn: readonly string[],
    request: unknown,
  ) {
    const build = [...takeSnapshot(join(INSTALLATION, 'out', 'main'))];
    this.key = JSON.stringify([request, builtIn, process.versions.v8, build]);
  }

  /** Gives nothing if the file is missing, damaged or out of date. */
  load(): (Recalled & { readonly product: Product }) | undefined {
    const content = readCacheFile(this.file) as Content | undefined;
    if (content?.key !== this.key) return undefined;
    const { locale, product, folders, places, disabled, contributions, problems } = content;
    try {
      const locations = new Set([...this.builtIn, ...folders].flatMap((folder) => listLocations(folder)));
      const isCurrent = ({ reading: { location }, snapshot, withFolders }: Place): boolean =>
        locations.has(location) &&
        ((withFolders && stillHolds(location, withFolders)) || looksLike(location, snapshot));
      if (locations.size !== places.length || !places.every(isCurrent)) return undefined;
      const entries = places.map(({ reading, snapshot }) => ({ ...revive(reading), snapshot }));
      this.held = [...places.map(({ snapshot }) => snapshot), ...disabled];
      const contributionOf = (location: string): Contribution => unpack(contributions.get(location)!);
      return { locale, product, folders, entries, disabled, verdict: { problems, contributionOf } };
    } catch {
      // A folder cannot be listed. Reading the bundles meets the same fault, and reports it.
      return undefined;
    }
  }

  save(inventory: Inventory, productOf: () => Product): void {
    const { entries, folders, disabled } = inventory;
    const off = disabled.map(({ location }) => location);
    const all = [...entries.values()];
    if (hasSameItems(this.held, [...all.map(({ snapshot }) => snapshot), ...off]) && !inventory.wasMisled) return;
    if (all.some(wasLocked)) return;
    // These are taken before the comparison below, so that a change in between cannot be cached as unchanged.
    const places = all.map(({ reading, snapshot }) => ({
      reading: plainOf(reading),
      snapshot,
      withFolders: takeSnapshotWithFolders(reading.location),
    }));
    // Do not cache a last good version, or a bundle that has changed unnoticed: a fresh start would read something
    // else.
    if (!all.every(({ reading, snapshot, refused }) => !refused && looksLike(reading.location, snapshot))) return;
    writeCacheFile(this.file, (): Content => {
      const { resolved, problems } = inventory.analyze(disabled);
      return {
        key: this.key,
        locale: inventory.locale,
        folders,
        places,
        problems,
        disabled: off,
        contributions: new Map(resolved.map(({ bundle, contribution }) => [bundle.location, pack(contribution)])),
        product: productOf(),
      };
    });
  }
}

function looksLike(location: string, snapshot: Snapshot): boolean {
  return compare(snapshot, takeSnapshot(location)).length === 0;
}

function plainOf({ bundle, ...reading }: Reading): PlainReading {
  if (!bundle) return reading;
  const { location, id, name, version, activator, lazy } = bundle;
  const { manifest, manifestFile, xmlFile, locale, isPlatform } = bundle.descriptors;
  const descriptors = { manifest, manifestFile, xmlFile, locale, isPlatform };
  return { ...reading, bundle: { location, id, name, version, activator, lazy, descriptors } };
}

/** What the cache leaves out is read from the bundle when it is first asked for. */
function revive(plain: PlainReading): Pick<Entry, 'reading' | 'confirm'> {
  const { bundle: known, location } = plain;
  if (!known) return { reading: { ...plain, bundle: undefined }, confirm: () => !readBundle(location).bundle };
  const real = once(() => readBundle(location, { locale: known.descriptors.locale }));
  const tree = once(() => openOrEmpty(location));
  const bundle: InstalledBundle = {
    ...known,
    get files(): Tree {
      return tree();
    },
    descriptors: {
      ...known.descriptors,
      get tree(): Tree {
        return tree();
      },
      get xml(): Descriptors['xml'] {
        return real().bundle?.descriptors.xml;
      },
      get sideFiles(): SideFiles {
        return real().bundle?.descriptors.sideFiles ?? new SideFiles(known.id, tree());
      },
    },
  };
  return { reading: { ...plain, bundle }, confirm: () => isDeepStrictEqual(plainOf(real()), plain) };
}

/** A bundle may have been removed since the launch, before the watcher has said so. */
function openOrEmpty(location: string): Tree {
  try {
    return openTree(location);
  } catch (error) {
    const fail = (): never => {
      throw error;
    };
    return {
      strayLinks: [],
      list: () => EMPTY,
      isFile: () => false,
      read: () => undefined,
      spell: (path) => path,
      describe: (path) => join(location, path),
      materialize: fail,
      readDescriptor: fail,
    };
  }
}
