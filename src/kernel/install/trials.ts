/**
 * A new version is on trial until its activator has started once. The trial is recorded in the ledger, so whichever
 * process first runs the version judges it, even if another process installed it.
 */
import { join } from 'node:path';
import type { Workbench } from '../../api';
import type { Logger } from '../../host/log';
import type { Owners } from '../../node-host/owners';
import { messages } from '../../protocol/messages';
import { nameForCustomers, type Wording } from '../../protocol/product';
import { messageOf } from '../../util/errors';
import type { Inventory } from '../disk/inventory';
import { ledgerFile, markOf } from '../disk/journal';
import type { Lifecycle } from '../lifecycle/lifecycle';
import { PLATFORM } from '../stores/log';
import { setEntry, type Settings } from '../stores/settings';
import { InstallError } from './errors';
import type { Installer } from './installer';
import {
  amendLedger,
  isSameVersion,
  type LedgerEntry,
  readEntries,
  readLedger,
  type Recorded,
  type Versioned,
} from './ledger';
import { findSuspects } from './suspects';
import { isInPlace } from './undo';

const DAMAGED =
  'cannot be read, so the history of changes is empty, and plug-ins from sites that the user has added get no updates ' +
  'until they are installed from there again';

interface Dependencies {
  readonly inventory: Pick<Inventory, 'bundles' | 'entries' | 'folders'>;
  readonly lifecycle: Pick<Lifecycle, 'analysed' | 'analysis' | 'at'>;
  readonly standings: Settings['standings'];
  readonly installer: Pick<Installer, 'revert'>;
  readonly notify: Workbench['notify'];
  readonly log: Logger;
  readonly word: Wording;
  readonly owners: Pick<Owners, 'startingFor'>;
  refresh(): Promise<void>;
}

/** A bundle on trial whose activator has failed. */
interface FailedStart extends Versioned {
  readonly reason: string;
}

export class Trials {
  private known: { readonly mark: string; readonly open: readonly Recorded[] } = { mark: '', open: [] };
  private latest: Promise<void> = Promise.resolve();
  private isQueued = false;
  private isClosed = false;
  private rollbacks = 0;
  /** By transaction that a caller waits for: why it failed, once it has. That caller tells the user. */
  private readonly awaited = new Map<string, string | undefined>();
  /** A transaction is judged once, even if the disk refuses to record the verdict. */
  private readonly judged = new Set<string>();

  constructor(private readonly deps: Dependencies) {}

  /** Judges whatever has started or failed since the last time. Says whether that led to a rollback. */
  async review(): Promise<boolean> {
    const { rollbacks } = this;
    if (!this.isQueued && !this.isClosed) {
      this.isQueued = true;
      const judge = (): Promise<void> => {
        this.isQueued = false;
        return this.judgeAll();
      };
      // The review counts as the platform's work, even if a plug-in's start has caused it.
      this.latest = this.deps.owners.startingFor(undefined, () => this.latest.then(judge));
    }
    await this.latest;
    return this.rollbacks > rollbacks;
  }

  /** Waits for `settled`, and rejects if the transaction has failed its trial by then. */
  async awaitVerdict(entry: string, settled: Promise<void>): Promise<void> {
    this.awaited.set(entry, undefined);
    try {
      await settled;
      const news = this.awaited.get(entry);
      if (news) throw new InstallError(news);
    } finally {
      this.awaited.delete(entry);
    }
  }

  /** A start that quitting cuts short says nothing about the version. */
  async close(): Promise<void> {
    const last = this.review();
    this.isClosed = true;
    await last;
  }

  private async judgeAll(): Promise<void> {
    const { inventory, log } = this.deps;
    const mark = markOf(inventory.folders);
    if (mark !== this.known.mark) {
      this.known = { mark, open: readEntries(inventory.folders).filter(({ entry }) => entry.trial.length > 0) };
      for (const folder of inventory.folders) {
        if (readLedger(folder).fault === 'damaged') log('warning', PLATFORM, `${ledgerFile(folder)} ${DAMAGED}`);
      }
    }
    for (const { folder, entry } of this.known.open) {
      if (this.judged.has(entry.id) || !this.isInForce(folder, entry)) continue;
      try {
        const verdicts = entry.trial.map((bundle) => this.verdictOn(bundle));
        const failure = verdicts.find((verdict) => typeof verdict === 'object');
        const started = entry.trial.filter((_, index) => verdicts[index] === 'started');
        if (failure) await this.rollBack(folder, entry, failure);
        else if (started.length > 0) pass(folder, entry.id, started);
      } catch (error) {
        this.judged.add(entry.id);
        log('warning', PLATFORM, `That the new versions have started cannot be recorded in ${folder}`, error);
      }
    }
  }

  private isInForce(folder: string, entry: LedgerEntry): boolean {
    const { inventory, lifecycle } = this.deps;
    const isAnalysed = (location: string): boolean =>
      lifecycle.analysed.get(location) === inventory.entries.get(location)?.reading.bundle;
    return entry.placed.every(({ name }) => isAnalysed(join(folder, name))) && isInPlace(folder, entry, inventory);
  }

  private verdictOn(wanted: Versioned): FailedStart | 'started' | undefined {
    const { inventory, lifecycle, standings } = this.deps;
    if (standings.value[wanted.id] === 'crashed') return { ...wanted, reason: messages.get('install.crashed') };
    const runs = inventory.bundles.filter((one) => isSameVersion(one, wanted)).map((one) => lifecycle.at(one.location));
    const state = runs.find(Boolean)?.state;
    if (state?.name === 'active') return 'started';
    return state?.name === 'failed' && !state.needsWindow ? { ...wanted, reason: state.reason } : undefined;
  }

  private async rollBack(folder: string, entry: LedgerEntry, failure: FailedStart): Promise<void> {
    const { installer, inventory, lifecycle, standings, notify, word, refresh } = this.deps;
    const { id, version, reason } = failure;
    const name = nameForCustomers(inventory.bundles.find((bundle) => isSameVersion(bundle, failure)) ?? { id });
    this.judged.add(entry.id);
    const withCause = messages.get('install.rolledBack.cause', { name, version, reason });
    let news = word(id, withCause, () => messages.get('install.rolledBack', { name, version }));
    const changed = entry.changes.map((change) => change.id);
    try {
      await installer.revert(entry.id, { reason, suspects: findSuspects(lifecycle.analysis, id, changed) });
      // Clear the mark of a crash, since the version that has been restored is not the one that crashed.
      if (standings.value[id] === 'crashed') setEntry(standings, id);
      await refresh();
    } catch (error) {
      // Another process that runs the same folder may have been quicker.
      const isUndone = readLedger(folder).entries.some((one) => one.id === entry.id && one.state === 'undone');
      if (!isUndone) news = messages.get('install.notRolledBack', { name, version, reason: messageOf(error) });
    }
    this.rollbacks++;
    if (this.awaited.has(entry.id)) this.awaited.set(entry.id, news);
    else notify(news, { severity: 'error' });
  }
}

function pass(folder: string, id: string, started: readonly Versioned[]): void {
  amendLedger(folder, (ledger) => {
    const isOpen = (bundle: Versioned): boolean => !started.some((one) => isSameVersion(one, bundle));
    const entries = ledger.entries.map((one) => (one.id === id ? { ...one, trial: one.trial.filter(isOpen) } : one));
    return { ...ledger, entries };
  });
}
