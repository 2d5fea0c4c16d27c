/** The disk's side of a transaction: a place to stage bundles, and the switch that puts them in force. */
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import { messages } from '../../protocol/messages';
import { ignore } from '../../util/async';
import { isIgnoredName } from '../bundles';
import { ARCHIVE } from '../bundles/locations';
import { writeAtomically } from '../disk/atomic';
import { exclusively, INSTALLS, isTaken, isUnsettled, ledgerFile, markOf, type Move } from '../disk/journal';
import { isAlive } from '../disk/lock';
import { takeSnapshot } from '../disk/snapshot';
import { fingerprintOf, type Ledger, type LedgerEntry, ledgerText, readLedger } from './ledger';
import { InstallError } from './errors';

/** The versions that were replaced or removed are kept for this many of the latest changes. */
const KEPT_CHANGES = 10;
const LONGEST_HISTORY = 200;

export type Trash = (path: string) => Promise<void>;

export interface Switch {
  /** The folder's mark from before the switch was planned. */
  readonly mark: string;
  /** Staged or kept bundles, with the names that they should get. */
  readonly coming: readonly { readonly path: string; readonly name: string }[];
  /** Bundles in the plug-ins folder, or staged copies of those that have gone from it. */
  readonly leaving: readonly string[];
  readonly entry: Pick<LedgerEntry, 'kind' | 'changes' | 'reason' | 'mended' | 'trial'>;
  /** Makes the transaction's other changes to the ledger. */
  amend(ledger: Ledger): Ledger;
}

export function keptPath(folder: string, keptAs: string): string {
  return join(folder, INSTALLS, 'kept', keptAs);
}

/** Nothing in the plug-ins folder changes until `commit`. Call `close` in any case. */
export class Transaction {
  /** It lies inside the plug-ins folder, since only a rename within one file system is atomic. */
  readonly stage: string;
  private expired: readonly string[] = [];

  private constructor(private readonly folder: string) {
    this.stage = mkdtempSync(join(folder, INSTALLS, `stage-${process.pid}-`));
  }

  static async open(folder: string): Promise<Transaction> {
    const home = join(folder, INSTALLS);
    mkdirSync(join(home, 'kept'), { recursive: true });
    const abandoned = readdirSync(home).filter((name) => {
      const pid = /^stage-(\d+)-/.exec(name)?.[1];
      return pid !== undefined && !isAlive(Number(pid));
    });
    // Undo an interrupted switch before the abandoned stages are deleted, because undoing it moves files back into its
    // stage.
    exclusively(folder, ignore);
    await Promise.all(abandoned.map((name) => removeAll(join(home, name))));
    if (!existsSync(join(home, '.gitignore'))) writeFileSync(join(home, '.gitignore'), '*\n');
    return new Transaction(folder);
  }

  /** Switches the bundles and the ledger together. Gives nothing if another transaction has come first. */
  commit(planned: Switch): LedgerEntry | undefined {
    let entry: LedgerEntry | undefined;
    exclusively(this.folder, (moveAll) => {
      if (markOf([this.folder]) !== planned.mark) return;
      const before = readLedger(this.folder);
      if (before.fault === 'newer') throw new InstallError(messages.get('install.folder.newer'));
      const recorded = this.entryFor(planned, before);
      const amended = planned.amend(before);
      const { entries, expired } = expire([recorded, ...amended.entries]);
      const draft = join(this.stage, 'ledger.json');
      writeAtomically(draft, ledgerText({ ...amended, entries }));
      const ledger = ledgerFile(this.folder);
      const former = before.fault ? `${ledger}.damaged-${recorded.at}` : join(this.stage, 'former-ledger.json');
      const moves: Move[] = [
        ...planned.leaving.map((path, index): Move => [path, keptPath(this.folder, recorded.kept[index]!.keptAs)]),
        ...planned.coming.map(({ path }, index): Move => [path, join(this.folder, recorded.placed[index]!.name)]),
        ...expired.map((name): Move => [keptPath(this.folder, name), join(this.stage, name)]),
        [ledger, former],
        [draft, ledger],
      ];
      // What has been deleted by hand need not be moved away, but what should arrive has to be there.
      moveAll(moves.filter(([from]) => isTaken(from) || planned.coming.some(({ path }) => path === from)));
      this.expired = expired.map((name) => join(this.stage, name));
      entry = recorded;
    });
    return entry;
  }

  /**
   * Cleans up. A kept folder that has expired may hold somebody's own work, so it goes to the trash if there is one.
   */
  async close(trash?: Trash): Promise<void> {
    for (const path of this.expired) if (!ARCHIVE.test(path)) await trash?.(path).catch(ignore);
    if (!isUnsettled(this.folder)) await removeAll(this.stage);
  }

  private entryFor({ coming, leaving, entry }: Switch, { origins }: Ledger): LedgerEntry {
    const id = randomBytes(6).toString('hex');
    const given = new Set<string>();
    const isFree = (name: string): boolean => {
      const place = join(this.folder, name);
      const isSeen = !isIgnoredName(name) && name !== 'node_modules';
      return isSeen && !given.has(name.toLowerCase()) && (leaving.includes(place) || !isTaken(place));
    };
    const placed = coming.map(({ path, name: wanted }) => {
      const extension = ARCHIVE.test(wanted) ? extname(wanted) : '';
      let name = wanted;
      for (let copy = 2; !isFree(name); copy++) name = `${basename(wanted, extension)}-${copy}${extension}`;
      given.add(name.toLowerCase());
      return { name, fingerprint: fingerprintOf(takeSnapshot(path)) };
    });
    return {
      ...entry,
      id,
      at: Date.now(),
      state: 'stands',
      placed,
      kept: leaving.map((path) => ({ name: basename(path), keptAs: `${id}-${basename(path)}` })),
      formerOrigins: Object.fromEntries(
        Object.entries(origins).filter(([bundle]) => entry.changes.some((change) => change.id === bundle)),
      ),
    };
  }
}

/** Gives the entries to record, and the names of the kept versions that none of them needs any more. */
function expire(all: readonly LedgerEntry[]): { entries: LedgerEntry[]; expired: string[] } {
  const oldest = all.filter(({ kind }) => kind === 'change')[KEPT_CHANGES];
  const recent = all.slice(0, oldest && all.indexOf(oldest));
  const old = all.slice(recent.length);
  const emptied = old.map((entry): LedgerEntry => {
    const state = entry.state === 'stands' ? 'expired' : entry.state;
    return { ...entry, state, placed: [], kept: [], trial: [] };
  });
  return {
    entries: [...recent, ...emptied].slice(0, LONGEST_HISTORY),
    expired: old.flatMap(({ kept }) => kept.map(({ keptAs }) => keptAs)),
  };
}

/** What cannot be deleted now is deleted by a later transaction. */
function removeAll(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 3 }).catch(ignore);
}
