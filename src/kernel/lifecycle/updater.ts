import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ignore } from '../../util/async';
import { Emitter } from '../../util/emitter';
import { warmUpEsbuild } from '../../node-host/modules/esbuild';
import { type Entry, type Inventory, wasLocked } from '../disk/inventory';
import { markOf } from '../disk/journal';
import { compare, takeSnapshot } from '../disk/snapshot';
import { vet } from '../disk/vetting';
import { Watcher } from '../disk/watcher';
import { isPlatform } from '../installation';
import type { InstalledBundle } from '../model';
import { PLATFORM } from '../stores/log';
import type { Logger } from '../../host/log';
import type { Owners } from '../../node-host/owners';
import type { Compiler } from '../compiler/compiler';
import type { ProblemStore } from '../stores/problems';
import type { Activation } from './activation';
import type { Choices } from './choices';
import type { Lifecycle } from './lifecycle';
import { isEager } from './run';

/** How many bundles are given a watcher before other work gets its turn. */
const WATCH_SLICE = 10;
/**
 * How long to wait before a changed bundle is watched again. Setting up the watches of a bundle with many libraries
 * takes longer than compiling it, so the bundle starts and draws itself first.
 */
const REWATCH_MS = 400;
/** How often a bundle is read again while another program has one of its files locked. */
const LOCK_RETRY_MS = 1000;

/** A bundle has come, changed or gone since the launch. */
export interface Arrival {
  readonly what: 'Installed' | 'Updated' | 'Removed';
  readonly id: string;
  readonly version: string;
}

interface Dependencies {
  readonly inventory: Inventory;
  readonly lifecycle: Pick<Lifecycle, 'analysis' | 'apply' | 'at'>;
  readonly activation: Pick<Activation, 'activate'>;
  readonly choices: Choices;
  readonly compiler: Compiler;
  readonly problems: Pick<ProblemStore, 'set'>;
  readonly owners: Pick<Owners, 'startingFor'>;
  readonly log: Logger;
  /** Says whether a version that has failed to start was rolled back. */
  reviewTrials(): Promise<boolean>;
}

/** Brings what runs into line with what is on disk and what the user has chosen, one change after another. */
export class Updater {
  readonly arrivals = new Emitter<Arrival>();
  private queue: Promise<unknown> = Promise.resolve();
  private starts: Promise<unknown> = Promise.resolve();
  private watcher?: Watcher;
  private lockTimer?: NodeJS.Timeout;
  private closed = false;
  /** The mark of the latest transaction that has been taken in. */
  private mark: string;

  constructor(private readonly deps: Dependencies) {
    this.mark = markOf(deps.inventory.folders);
  }

  /** Puts the inventory in force as it is. */
  launch(): Promise<void> {
    return this.enqueue(() => this.apply());
  }

  /** Resolves once the changes so far are in force, and the activators that they called for have settled. */
  async settled(): Promise<void> {
    do {
      await this.queue;
      await this.starts;
    } while (await this.deps.reviewTrials());
  }

  /**
   * Resolves once everything is watched, and what changed before that has been taken in. The bundles
   * wait for `headStartMs` first, which leaves the processor to the window while that draws itself.
   */
  async watch(headStartMs = 0): Promise<void> {
    const { inventory, log } = this.deps;
    const watcher = new Watcher({
      stirred: warmUpEsbuild,
      settled: (paths) => void this.takeIn(paths),
      failed: (message) => log('error', PLATFORM, message),
    });
    await this.enqueue(async () => {
      this.watcher = watcher;
      for (const folder of inventory.folders) await watcher.watchFolder(folder);
    });
    const locations = this.locationsIn(inventory.folders);
    await sleep(headStartMs);
    while (locations.length > 0 && !this.closed) await this.refresh(locations.splice(0, WATCH_SLICE));
    // Check all bundles now, without the launch cache, so that the first change need not wait for that work.
    if (inventory.forgetCache()) await this.launch();
  }

  /** Takes in what has changed at these places, each a bundle's or a whole plug-ins folder. */
  refresh(paths: readonly string[], renewsWatches = true): Promise<void> {
    return this.enqueue(async () => {
      const { folders } = this.deps.inventory;
      let hasChanged = await this.examineAll(paths, renewsWatches);
      // The bundles of one transaction come into force together, even if the watcher has told of only some so far.
      for (let mark; (mark = markOf(folders)) !== this.mark;) {
        hasChanged = (await this.examineAll(folders, false)) || hasChanged;
        this.mark = mark;
      }
      if (hasChanged) await this.apply();
    });
  }

  reload(location: string): Promise<void> {
    return this.enqueue(async () => {
      const { inventory, compiler, lifecycle } = this.deps;
      const current = this.entryAt(location);
      const next = inventory.read(location, takeSnapshot(location));
      inventory.entries.set(location, await vet(compiler, lifecycle.analysis, current, next, false));
      await this.apply();
    });
  }

  setEnabled(location: string, enabled: boolean): Promise<void> {
    return this.choose(location, 'is always enabled', ({ id }) => this.deps.choices.setEnabled(id, enabled));
  }

  setOwnProcess(location: string, own: boolean): Promise<void> {
    return this.choose(location, 'always runs in the main process', (bundle) => {
      if (bundle.descriptors.manifest.isFragment) throw new Error(`${bundle.id} is a fragment, and runs with its host`);
      this.deps.choices.setOwnProcess(bundle, own);
    });
  }

  /** Finishes the change under way, and takes no more. */
  async close(): Promise<void> {
    this.closed = true;
    await this.queue;
    clearTimeout(this.lockTimer);
    await this.watcher?.close();
  }

  private async takeIn(paths: readonly string[]): Promise<void> {
    const { inventory, log } = this.deps;
    try {
      if (!paths.some((path) => inventory.folders.includes(path))) await this.refresh(paths, false);
      if (paths.every((path) => inventory.entries.get(path)?.reading.bundle))
        await sleep(REWATCH_MS, 0, { ref: false });
      await this.refresh(paths);
    } catch (error) {
      log('error', PLATFORM, `${paths.join(', ')} could not be read`, error);
    }
  }

  private enqueue(work: () => Promise<void>): Promise<void> {
    // The change counts as the platform's work, even if a plug-in asked for it.
    const done = this.deps.owners.startingFor(undefined, () =>
      this.queue.then(() => (this.closed ? undefined : work())),
    );
    this.queue = done.catch(ignore);
    return done;
  }

  /** `fixed` says why the choice is not there for the platform's bundles. */
  private choose(location: string, fixed: string, store: (bundle: InstalledBundle) => void): Promise<void> {
    return this.enqueue(async () => {
      const { bundle } = this.entryAt(location).reading;
      if (!bundle) throw new Error(`${location} has no usable manifest, so there is nothing to choose for it`);
      if (isPlatform(location)) throw new Error(`${bundle.id} is part of the platform, and ${fixed}`);
      store(bundle);
      await this.apply();
    });
  }

  private entryAt(location: string): Entry {
    const entry = this.deps.inventory.entries.get(location);
    if (!entry) throw new Error(`No bundle is installed at ${location}`);
    return entry;
  }

  /** What is in these folders now, and what was. */
  private locationsIn(folders: readonly string[]): string[] {
    const { inventory } = this.deps;
    const known = [...inventory.entries.keys()].filter((location) => folders.includes(dirname(location)));
    return [...new Set([...folders.flatMap((folder) => inventory.list(folder)), ...known])];
  }

  /** Updates the inventory for these places, and says whether there is anything to put in force. */
  private async examineAll(paths: readonly string[], renewsWatches: boolean): Promise<boolean> {
    const { inventory } = this.deps;
    const folders = paths.filter((path) => inventory.folders.includes(path));
    // Renewing a folder's watch drops its waiting events, so the bundles in it must then be watched again too.
    if (renewsWatches) for (const folder of folders) await this.watcher?.watchFolder(folder);
    const locations = new Set([...paths.filter((path) => !folders.includes(path)), ...this.locationsIn(folders)]);
    if (renewsWatches) await Promise.all(Array.from(locations, (location) => this.watcher?.watchBundle(location)));

    const listings = new Map<string, Set<string>>();
    const isListed = (location: string): boolean => {
      const folder = dirname(location);
      if (!listings.has(folder)) listings.set(folder, new Set(inventory.list(folder)));
      return listings.get(folder)?.has(location) === true;
    };
    const changes = await Promise.all(Array.from(locations, (location) => this.examine(location, isListed)));
    return folders.length > 0 || changes.includes(true);
  }

  /** Updates the inventory for one place, and says whether anything has changed there. */
  private async examine(location: string, isListed: (location: string) => boolean): Promise<boolean> {
    const { inventory, lifecycle, compiler } = this.deps;
    const current = inventory.entries.get(location);
    const snapshot = takeSnapshot(location);
    const looksSame =
      current &&
      !current.refused &&
      !wasLocked(current) &&
      snapshot.size > 0 &&
      compare(current.snapshot, snapshot).length === 0;
    if (looksSame && inventory.confirm(current)) return false;
    if (!isListed(location)) {
      if (current?.reading.bundle) this.tell('Removed', current.reading.bundle);
      return inventory.entries.delete(location);
    }
    const run = lifecycle.at(location);
    const read = inventory.read(location, snapshot);
    // While the lock lasts, reading the bundle again must not restart it.
    if (current && !current.refused && wasLocked(current) && wasLocked(read)) return true;
    const isRunning = current && run && run.state.name !== 'failed';
    // Files that a transaction has put there have been checked already, and must not be refused like a bad edit.
    const isSwitchedIn = (): boolean =>
      markOf(inventory.folders) !== this.mark &&
      [...snapshot].every(([path, stamp]) => current?.snapshot.get(path) !== stamp);
    // A link whose target has gone counts as a deleted folder, and not as a bad edit.
    const next =
      isRunning && snapshot.size > 0 && !looksSame && !isSwitchedIn()
        ? await vet(compiler, lifecycle.analysis, current, read, !run.troubled)
        : read;
    inventory.entries.set(location, next);
    const { bundle } = next.reading;
    if (bundle && next.edition !== current?.edition)
      this.tell(current?.reading.bundle ? 'Updated' : 'Installed', bundle);
    return true;
  }

  private retryLocked(): void {
    const locked = [...this.deps.inventory.entries]
      .filter(([, entry]) => wasLocked(entry))
      .map(([location]) => location);
    clearTimeout(this.lockTimer);
    if (locked.length > 0) this.lockTimer = setTimeout(() => void this.takeIn(locked), LOCK_RETRY_MS).unref();
  }

  private tell(what: Arrival['what'], { id, version }: InstalledBundle): void {
    this.deps.log('info', id, `${what}, version ${version}`);
    this.arrivals.emit({ what, id, version });
  }

  private async apply(): Promise<void> {
    const { inventory, lifecycle, problems, activation, choices } = this.deps;
    const { bundles } = inventory;
    const analysis = inventory.analyze(bundles.filter((bundle) => choices.whyDisabled(bundle)));
    const added = await lifecycle.apply(bundles, analysis);
    problems.set('bundles', [...inventory.problems, ...analysis.problems, ...choices.crashProblems(bundles)]);
    this.retryLocked();
    const eager = added.filter(
      (run) => isEager(run) && !inventory.entries.get(run.resolved.bundle.location)?.reading.malformed,
    );
    // A start that fails has been reported, and one that takes long must not hold up the next change.
    const starts = eager.map((run) => activation.activate(run).catch(ignore));
    this.starts = Promise.all([this.starts, ...starts]).then(ignore);
  }
}
