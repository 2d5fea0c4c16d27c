import { dirname, relative, sep } from 'node:path';
import type { Problem } from '../../api';
import { tellsOfLock } from '../../node-host/locks';
import { messageOf } from '../../util/errors';
import { analyze, type Verdict } from '../analysis';
import { listLocations, readBundle } from '../bundles';
import { hasSameItems, Memo } from '../collections';
import type { Analysis, InstalledBundle, Reading } from '../model';
import { isInside, realPathOf } from '../paths';
import { markOf } from './journal';
import { type Snapshot, takeSnapshot } from './snapshot';

/** One version of what is at one place in a plug-ins folder. */
export interface Entry {
  readonly reading: Reading;
  /** Taken before the reading, so that a change in between is seen as a change. */
  readonly snapshot: Snapshot;
  /** Stays the same for as long as the bundle may run on without a restart. */
  readonly edition: number;
  /** What is wrong with the files that are there now, if they were refused and this earlier version kept. */
  readonly refused?: readonly Problem[];
  /** For an entry from the launch cache: reads the bundle, and says whether the cache was right. */
  readonly confirm?: () => boolean;
}

/** Whether another program had one of the bundle's files locked. No watcher reports the end of a lock. */
export function wasLocked({ reading, refused = [] }: Entry): boolean {
  return [...reading.problems, ...refused].some(tellsOfLock);
}

/** What the launch cache has in place of reading and checking the bundles. */
export interface Recalled {
  readonly locale: string;
  readonly folders: readonly string[];
  readonly entries: readonly Omit<Entry, 'edition'>[];
  /** The locations of the bundles that were disabled. */
  readonly disabled: readonly string[];
  readonly verdict: Verdict;
}

const analyses = new Memo<Inventory, Analysis>();

/** The bundles that are installed, each in the version that is in force. */
export class Inventory {
  readonly entries = new Map<string, Entry>();
  /** The drop folders, which are watched. */
  readonly folders: string[] = [];
  /** As the latest analysis had them. */
  disabled: readonly InstalledBundle[] = [];
  /** What `analyze` gave last. */
  latest?: Analysis;
  /** Whether anything from the launch cache has turned out to be wrong. */
  wasMisled = false;
  private readonly unreadable = new Map<string, Problem>();
  private editions = 0;
  private recalled?: Recalled & { readonly bundles: readonly InstalledBundle[] };

  /** The bundles in `builtIn` are part of the installation, and never change. */
  constructor(
    private readonly builtIn: readonly string[],
    readonly locale: string = 'en',
    recalled?: Recalled,
  ) {
    if (!recalled) {
      for (const folder of builtIn) this.readFolder(folder);
      return;
    }
    this.folders.push(...recalled.folders);
    for (const entry of recalled.entries)
      this.entries.set(entry.reading.location, { ...entry, edition: ++this.editions });
    this.recalled = { ...recalled, bundles: this.bundles };
  }

  addFolder(folder: string): void {
    const real = realPathOf(folder);
    if ([...this.builtIn, ...this.folders].some((known) => realPathOf(known) === real)) return;
    this.folders.push(folder);
    this.readFolder(folder);
  }

  /** Reads the drop folders afresh. This is for a process in which no bundle runs. */
  reread(): void {
    for (const folder of this.folders) this.readFolder(folder);
  }

  get bundles(): InstalledBundle[] {
    return [...this.entries.values()].flatMap(({ reading }) => reading.bundle ?? []);
  }

  get problems(): Problem[] {
    const entries = [...this.entries.values()];
    return [
      ...this.unreadable.values(),
      ...entries.flatMap(({ reading, refused = [] }) => [...reading.problems, ...refused]),
    ];
  }

  /** A launch calls this twice, first to find the product, and usually with the same bundles both times. */
  analyze(disabled: readonly InstalledBundle[] = []): Analysis {
    const { bundles, recalled } = this;
    const locations = disabled.map(({ location }) => location);
    const applies = recalled && hasSameItems(recalled.bundles, bundles) && hasSameItems(recalled.disabled, locations);
    const verdict = applies ? recalled.verdict : undefined;
    const isBuiltIn = (location: string): boolean => this.isBuiltIn(location);
    this.disabled = disabled;
    this.latest = analyses.get(this, [...bundles, verdict, ...disabled], () =>
      analyze(bundles, { disabled, verdict, isBuiltIn }),
    );
    return this.latest;
  }

  /** Whether an entry is what reading its bundle would give. That is in doubt only for one from the launch cache. */
  confirm(entry: Entry): boolean {
    const isRight = entry.confirm?.() ?? true;
    this.wasMisled ||= !isRight;
    return isRight;
  }

  /**
   * Stops using the launch cache, so that all bundles are really checked from now on. Says whether the cache was in
   * use.
   */
  forgetCache(): boolean {
    const had = this.recalled !== undefined;
    this.recalled = undefined;
    return had;
  }

  isBuiltIn(location: string): boolean {
    return this.builtIn.includes(dirname(location));
  }

  /** The places in a folder that hold something now. */
  list(folder: string): string[] {
    this.unreadable.delete(folder);
    try {
      return listLocations(folder);
    } catch (error) {
      this.unreadable.set(folder, unreadable(folder, error));
      return [];
    }
  }

  /** Reads a new version, without putting it in force. */
  read(location: string, snapshot: Snapshot): Entry {
    return { snapshot, reading: readBundle(location, { locale: this.locale }), edition: ++this.editions };
  }

  /** Reads all bundles in a folder, and starts over if another process has made a transaction in it meanwhile. */
  private readFolder(folder: string): void {
    const mark = markOf([folder]);
    for (const location of this.entries.keys()) if (dirname(location) === folder) this.entries.delete(location);
    for (const location of this.list(folder)) this.entries.set(location, this.read(location, takeSnapshot(location)));
    if (markOf([folder]) !== mark) this.readFolder(folder);
  }

  /** Reads a file by the name that a problem gives it, which may lead into an archive. */
  readFile(file: string): Uint8Array | undefined {
    const bundle = this.bundles.find(({ location }) => isInside(location, file));
    return bundle?.files.read(relative(bundle.location, file).replaceAll(sep, '/'));
  }
}

function unreadable(folder: string, error: unknown): Problem {
  return {
    severity: 'error',
    code: 'unreadable-folder',
    bundle: 'penumbra',
    file: folder,
    line: 1,
    column: 1,
    message: `The plug-ins folder cannot be read: ${messageOf(error)}`,
    remedy: 'Make it a folder that you may read.',
  };
}
