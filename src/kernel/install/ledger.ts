/** What is recorded about the transactions on one plug-ins folder. The ledger is switched together with the bundles. */
import { readFileSync } from 'node:fs';
import type { HistoryEntry } from '../../api/installs';
import { hashOf } from '../../node-host/hash';
import { isNumber, isString, listOf, oneOf, optional, shaped, tableOf } from '../../util/guards';
import { decodeText } from '../descriptors/text';
import { codeOf, writeAtomically } from '../disk/atomic';
import { exclusively, ledgerFile, settle } from '../disk/journal';
import type { Snapshot } from '../disk/snapshot';

export interface Versioned {
  readonly id: string;
  readonly version: string;
}

/**
 * A version that `failed` to compile or to start is not offered again. A version that was `reverted` is still offered,
 * but is not installed automatically.
 */
export interface RefusedVersion extends Versioned {
  readonly cause: 'failed' | 'reverted';
  readonly reason?: string;
}

export interface LedgerEntry extends Omit<HistoryEntry, 'canRevert'> {
  /** Only an entry that `stands` can be undone. One has `expired` when the versions that it replaced are gone. */
  readonly state: 'stands' | 'undone' | 'expired';
  /** What it put into the plug-ins folder, by the name there. */
  readonly placed: readonly { readonly name: string; readonly fingerprint: string }[];
  /** What it took out: the name in the plug-ins folder, and the name among the kept versions. */
  readonly kept: readonly { readonly name: string; readonly keptAs: string }[];
  /** The origins that its bundles had before. */
  readonly formerOrigins: Readonly<Record<string, string>>;
  /** The ids of bundles that it made resolve, and that undoing it may therefore leave unresolved. */
  readonly mended: readonly string[];
  /** The activators that have yet to show that they start. */
  readonly trial: readonly Versioned[];
}

export interface Ledger {
  /** The newest comes first. */
  readonly entries: readonly LedgerEntry[];
  /** Where each bundle came from, by its id. */
  readonly origins: Readonly<Record<string, string>>;
  readonly refused: readonly RefusedVersion[];
  /** Why the file cannot be used. The ledger is then empty. */
  readonly fault?: 'damaged' | 'newer';
}

/** An entry, with the plug-ins folder whose ledger has it. */
export interface Recorded {
  readonly folder: string;
  readonly entry: LedgerEntry;
}

const FORMAT = 1;
const EMPTY: Ledger = { entries: [], origins: {}, refused: [] };

const versioned = { id: isString, version: isString };
const isName = (name: unknown): boolean => isString(name) && /^[^./\\][^/\\]*$/.test(name);
const isLedger = shaped({
  entries: listOf(
    shaped({
      id: isString,
      at: isNumber,
      kind: oneOf('change', 'revert', 'rollback'),
      changes: listOf(shaped({ id: isString, name: isString, from: optional(isString), to: optional(isString) })),
      reason: optional(isString),
      state: oneOf('stands', 'undone', 'expired'),
      placed: listOf(shaped({ name: isName, fingerprint: isString })),
      kept: listOf(shaped({ name: isName, keptAs: isName })),
      formerOrigins: tableOf(isString),
      mended: listOf(isString),
      trial: listOf(shaped(versioned)),
    }),
  ),
  origins: tableOf(isString),
  refused: listOf(shaped({ ...versioned, cause: oneOf('failed', 'reverted'), reason: optional(isString) })),
});

export function readLedger(folder: string): Ledger {
  try {
    settle(folder);
    const { version, value } = JSON.parse(decodeText(readFileSync(ledgerFile(folder))));
    if (version > FORMAT) return { ...EMPTY, fault: 'newer' };
    return isLedger(value) ? value : { ...EMPTY, fault: 'damaged' };
  } catch (error) {
    return ['ENOENT', 'ENOTDIR'].includes(codeOf(error)) ? EMPTY : { ...EMPTY, fault: 'damaged' };
  }
}

export function readEntries(folders: readonly string[]): Recorded[] {
  return folders.flatMap((folder) => readLedger(folder).entries.map((entry) => ({ folder, entry })));
}

/** Changes the ledger outside a switch. A ledger that cannot be read is left as it is. */
export function amendLedger(folder: string, amend: (ledger: Ledger) => Ledger): void {
  exclusively(folder, () => {
    const ledger = readLedger(folder);
    if (!ledger.fault) writeAtomically(ledgerFile(folder), ledgerText(amend(ledger)));
  });
}

export function ledgerText({ entries, origins, refused }: Ledger): string {
  return `${JSON.stringify({ version: FORMAT, value: { entries, origins, refused } }, null, 2)}\n`;
}

/**
 * A hash of the files' names and sizes, without their times. It changes when a bundle is edited, but not when the
 * bundle is only moved or copied.
 */
export function fingerprintOf(snapshot: Snapshot): string {
  return hashOf(Array.from(snapshot, ([path, stamp]) => `${path} ${stamp.split(' ')[0]}`).toSorted());
}

export function isSameVersion(a: Versioned, b: Versioned): boolean {
  return a.id === b.id && a.version === b.version;
}
