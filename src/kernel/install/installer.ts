/** The only way in which the platform changes a plug-ins folder. */
import { cp } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { BundleChange, HistoryEntry } from '../../api/installs';
import { messages } from '../../protocol/messages';
import { nameForCustomers, type Wording } from '../../protocol/product';
import type { Compiler } from '../compiler/compiler';
import type { Inventory } from '../disk/inventory';
import { markOf } from '../disk/journal';
import type { InstalledBundle } from '../model';
import { explainFailure, InstallError } from './errors';
import { type Forecast, forecast } from './forecast';
import {
  amendLedger,
  isSameVersion,
  type Ledger,
  type LedgerEntry,
  readEntries,
  readLedger,
  type Recorded,
  type RefusedVersion,
} from './ledger';
import { type Obstacle, ObstacleError } from './obstacles';
import { copySource, nameFor, type Readable, readSource } from './sources';
import { type Switch, Transaction, type Trash } from './transaction';
import { type Failure, planUndo, whyNotUndoable } from './undo';

export interface Change {
  /** Folders or archives to copy in, each in place of the bundles of its id. `origin` names where one came from. */
  readonly add?: readonly { readonly path: string; readonly origin?: string }[];
  /** The locations of installed bundles. */
  readonly remove?: readonly string[];
  /** Goes ahead whatever would break, and is not undone if an activator fails. */
  readonly force?: boolean;
}

export interface InstallerDependencies {
  readonly inventory: Pick<Inventory, 'bundles' | 'entries' | 'folders' | 'isBuiltIn'>;
  /** Brings the inventory, and whatever runs, into line with the disk. */
  refresh(): Promise<void>;
  isDisabled(bundle: InstalledBundle): boolean;
  /** A compiler of its own, so that what is only checked does not count as loaded. */
  createCompiler(): Compiler;
  /** Whether a bundle is eager and has started. */
  hasStarted?(bundle: InstalledBundle): boolean;
  /** Waits for the activators of a transaction, and rejects if it was undone. Absent where no bundle runs. */
  awaitTrial?(entry: string, refreshed: Promise<void>): Promise<void>;
  readonly trash?: Trash;
  readonly word: Wording;
}

export class Installer {
  constructor(private readonly deps: InstallerDependencies) {}

  /** What a change would do and what would break, without changing anything. `bundles` are those of `change.add`. */
  async preview(change: Change): Promise<Forecast & { readonly bundles: readonly InstalledBundle[] }> {
    await this.deps.refresh();
    const coming = await this.readSources(change);
    const expected = await this.forecast(coming, this.leavingWith(change, coming));
    return { ...expected, bundles: coming.map(({ bundle }) => bundle) };
  }

  /** Stages the change, checks the whole state that it leads to, switches over, and starts the new versions. */
  async apply(change: Change, signal?: AbortSignal): Promise<HistoryEntry> {
    const { add = [], remove: [removed] = [], force } = change;
    const sources = await this.readSources(change);
    const folder = removed ? dirname(this.removable(removed)) : this.dropFolder();
    const coming: Readable[] = [];
    return this.transact(folder, async ({ stage }) => {
      for (const { bundle } of sources.slice(coming.length)) {
        const copy = join(stage, `${coming.length}`, nameFor(bundle));
        await copySource(bundle.location, copy, signal);
        coming.push(await readSource(copy, []));
      }
      const leaving = this.leavingWith(change, coming);
      const { changes, obstacles, affected, mended } = await this.forecast(coming, leaving, signal);
      signal?.throwIfAborted();
      // A fault is named in the file that was given, not in its staged copy.
      const unstage = (text: string): string =>
        coming.reduce((result, { location }, index) => result.replaceAll(location, add[index]!.path), text);
      const bundles = coming.map(({ bundle }) => bundle);
      if (!force) {
        const published = bundles.filter((_, index) => add[index]!.origin);
        rememberFaulty(folder, published, obstacles);
        refuseIfAny(obstacles.map((one) => ({ ...one, detail: unstage(one.detail) })));
      }
      const dependents = bundles.length > 0 ? affected.filter((bundle) => this.deps.hasStarted?.(bundle)) : [];
      const starting = bundles.filter((bundle) => bundle.activator && !this.deps.isDisabled(bundle));
      const trial = force ? [] : [...starting, ...dependents];
      return {
        coming: coming.map(({ location }) => ({ path: location, name: basename(location) })),
        leaving,
        entry: { kind: 'change', changes, mended, trial: trial.map(({ id, version }) => ({ id, version })) },
        amend: (ledger) => {
          const given = bundles.flatMap(({ id }, index) => (add[index]!.origin ? [[id, add[index]!.origin]] : []));
          return {
            ...ledger,
            origins: { ...originsAfter(changes, ledger), ...Object.fromEntries(given) },
            refused: ledger.refused.filter((refused) => !bundles.some((bundle) => isSameVersion(bundle, refused))),
          };
        },
      };
    });
  }

  /** Removes a bundle whatever depends on it. If there is a trash, the bundle goes there and a copy is kept. */
  async remove(location: string): Promise<HistoryEntry> {
    const { trash } = this.deps;
    if (!trash) return this.apply({ remove: [location], force: true });
    let planned: Omit<Switch, 'mark'> | undefined;
    return this.transact(dirname(this.removable(location)), async ({ stage }) => {
      if (planned) return planned;
      const { changes } = await this.forecast([], [location]);
      const copy = join(stage, basename(location));
      await cp(location, copy, { recursive: true, verbatimSymlinks: true });
      await trash(location);
      const amend = (ledger: Ledger): Ledger => ({ ...ledger, origins: originsAfter(changes, ledger) });
      planned = { coming: [], leaving: [copy], entry: { kind: 'change', changes, mended: [], trial: [] }, amend };
      return planned;
    });
  }

  /** Undoes one transaction, by default the latest change that still stands. With `failure`, that is a rollback. */
  async revert(id?: string, failure?: Failure): Promise<HistoryEntry> {
    const isWanted = (entry: LedgerEntry): boolean =>
      id === undefined ? entry.kind === 'change' && entry.state !== 'undone' : entry.id === id;
    const found = this.entries().find(({ entry }) => isWanted(entry));
    if (!found) throw new InstallError(messages.get('install.revert.nothing'));
    const { folder } = found;
    return this.transact(folder, async () => {
      const { entries } = readLedger(folder);
      const entry = entries.find(isWanted);
      const refusal = entry
        ? whyNotUndoable(folder, entry, this.deps.inventory)
        : messages.get('install.revert.nothing');
      if (refusal) throw new InstallError(refusal);
      const { restored, ...planned } = planUndo(folder, entry!, failure);
      // A rollback of the very last transaction needs no check, since it restores a state that is known.
      if (!failure || entry !== entries[0]) {
        const { obstacles } = await this.forecast(restored, planned.leaving);
        refuseIfAny(obstacles.filter((one) => one.kind !== 'faulty' && !entry!.mended.includes(one.id)));
      }
      return planned;
    });
  }

  /** The newest comes first. */
  history(): HistoryEntry[] {
    return this.entries().map(({ folder, entry }) => this.describe(folder, entry));
  }

  /** Where each bundle came from, by its id. A file that is installed over a bundle leaves its origin as it is. */
  origins(): ReadonlyMap<string, string> {
    return new Map(this.deps.inventory.folders.flatMap((folder) => Object.entries(readLedger(folder).origins)));
  }

  refused(): RefusedVersion[] {
    return this.deps.inventory.folders.flatMap((folder) => readLedger(folder).refused);
  }

  /** `plan` is called again whenever another transaction has changed the folder in the meantime. */
  private async transact(
    folder: string,
    plan: (transaction: Transaction) => Promise<Omit<Switch, 'mark'>>,
  ): Promise<HistoryEntry> {
    const { refresh, awaitTrial, trash } = this.deps;
    let transaction: Transaction | undefined;
    let entry: LedgerEntry | undefined;
    try {
      transaction = await Transaction.open(folder);
      while (!entry) {
        const mark = markOf([folder]);
        await refresh();
        entry = transaction.commit({ ...(await plan(transaction)), mark });
      }
      const refreshed = refresh();
      await (entry.trial.length > 0 && awaitTrial ? awaitTrial(entry.id, refreshed) : refreshed);
      return this.describe(folder, entry);
    } catch (error) {
      throw entry ? error : explainFailure(error);
    } finally {
      await transaction?.close(trash);
    }
  }

  private async forecast(coming: Readable[], locations: readonly string[], signal?: AbortSignal): Promise<Forecast> {
    const { inventory, isDisabled, createCompiler, word } = this.deps;
    const installed = inventory.bundles;
    const leaving = installed.filter(({ location }) => locations.includes(location));
    const isBuiltIn = (location: string): boolean => inventory.isBuiltIn(location);
    const compiler = createCompiler();
    try {
      const expected = await forecast({ installed, leaving, coming, isBuiltIn, isDisabled, word }, compiler, signal);
      const unreadable = locations.filter((one) => !leaving.some(({ location }) => location === one));
      const nameless = unreadable.map((location) => ({ id: basename(location), name: basename(location), from: '' }));
      return { ...expected, changes: [...expected.changes, ...nameless] };
    } finally {
      compiler.prune();
    }
  }

  private async readSources({ add = [] }: Change): Promise<Readable[]> {
    const sources = await Promise.all(add.map(({ path }) => readSource(path, this.deps.inventory.folders)));
    const twin = sources.find(({ bundle }, index) => sources.findIndex((one) => one.bundle.id === bundle.id) < index);
    if (twin) throw new InstallError(messages.get('install.source.twice', { name: nameForCustomers(twin.bundle) }));
    return sources;
  }

  /**
   * The locations of the bundles that a change removes or replaces. They have to lie in one folder, since a transaction
   * changes only one.
   */
  private leavingWith({ remove = [] }: Change, coming: readonly Readable[]): string[] {
    const folders = new Set(remove.map((location) => dirname(this.removable(location))));
    if (coming.length > 0) folders.add(this.dropFolder());
    if (folders.size > 1) throw new Error('One transaction cannot change two plug-ins folders');
    const replaced = this.deps.inventory.bundles.filter(
      ({ id, location }) => folders.has(dirname(location)) && coming.some(({ bundle }) => bundle.id === id),
    );
    return [...new Set([...remove, ...replaced.map(({ location }) => location)])];
  }

  private removable(location: string): string {
    const { inventory } = this.deps;
    if (!inventory.entries.has(location)) throw new Error(`No bundle is installed at ${location}`);
    if (inventory.isBuiltIn(location)) throw new Error(`${location} is built in, and cannot be removed`);
    return location;
  }

  private dropFolder(): string {
    const [folder] = this.deps.inventory.folders;
    if (!folder) throw new InstallError(messages.get('install.folder.none'));
    return folder;
  }

  private entries(): Recorded[] {
    const { folders } = this.deps.inventory;
    const all = readEntries(folders);
    // Sort by time only across folders. Within one folder, the ledger's order is right even if the clock has been set
    // back.
    return folders.length > 1 ? all.toSorted((a, b) => b.entry.at - a.entry.at) : all;
  }

  private describe(folder: string, entry: LedgerEntry): HistoryEntry {
    const { id, at, kind, changes, reason } = entry;
    return { id, at, kind, changes, reason, canRevert: !whyNotUndoable(folder, entry, this.deps.inventory) };
  }
}

/** A bundle that is removed loses its origin. */
function originsAfter(changes: readonly BundleChange[], { origins }: Ledger): Ledger['origins'] {
  const isGone = (id: string): boolean => changes.some((one) => one.id === id && one.to === undefined);
  return Object.fromEntries(Object.entries(origins).filter(([id]) => !isGone(id)));
}

/** A published version never changes, so a faulty one would be offered and refused for ever. */
function rememberFaulty(folder: string, published: readonly InstalledBundle[], obstacles: readonly Obstacle[]): void {
  const faulty = published.flatMap(({ id, version }): RefusedVersion | [] => {
    const obstacle = obstacles.find((one) => one.id === id && one.kind === 'faulty');
    return obstacle ? { id, version, cause: 'failed', reason: obstacle.message } : [];
  });
  if (faulty.length > 0) amendLedger(folder, (ledger) => ({ ...ledger, refused: [...ledger.refused, ...faulty] }));
}

function refuseIfAny(obstacles: readonly Obstacle[]): void {
  if (obstacles.length > 0) throw new ObstacleError(obstacles);
}
