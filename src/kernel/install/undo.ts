/** Turns a recorded transaction into its opposite. */
import { dirname, join } from 'node:path';
import { messages } from '../../protocol/messages';
import { readBundle } from '../bundles';
import type { Inventory } from '../disk/inventory';
import { isTaken } from '../disk/journal';
import { fingerprintOf, type Ledger, type LedgerEntry, type RefusedVersion } from './ledger';
import type { Readable } from './sources';
import { keptPath, type Switch } from './transaction';

/** Why a transaction is rolled back. */
export interface Failure {
  readonly reason: string;
  /** The ids of the bundles of the transaction that may be the cause. */
  readonly suspects: readonly string[];
}

type Installed = Pick<Inventory, 'bundles' | 'entries'>;

/** Whether the bundles that a transaction has placed are still there, unedited. */
export function isInPlace(folder: string, { placed }: LedgerEntry, { entries }: Installed): boolean {
  return placed.every(({ name, fingerprint }) => {
    const entry = entries.get(join(folder, name));
    return entry && !entry.refused && fingerprintOf(entry.snapshot) === fingerprint;
  });
}

export function whyNotUndoable(folder: string, entry: LedgerEntry, inventory: Installed): string | undefined {
  const { kind, state, kept, placed, changes } = entry;
  if (kind !== 'change' || state === 'undone') return messages.get('install.revert.nothing');
  if (state === 'expired' || !kept.every(({ keptAs }) => isTaken(keptPath(folder, keptAs))))
    return messages.get('install.revert.expired');
  const own = placed.map(({ name }) => join(folder, name));
  const others = inventory.bundles.filter(({ location }) => dirname(location) === folder && !own.includes(location));
  const isAsLeft = changes.every(({ id, to }) => {
    const found = inventory.bundles.filter((bundle) => bundle.id === id);
    return to === undefined ? !others.some((bundle) => bundle.id === id) : found.some(({ version }) => version === to);
  });
  if (isAsLeft && isInPlace(folder, entry, inventory)) return undefined;
  return messages.get('install.revert.changed', { names: changes.map(({ name }) => name).join(', ') });
}

export function planUndo(
  folder: string,
  entry: LedgerEntry,
  failure?: Failure,
): Omit<Switch, 'mark'> & { readonly restored: Readable[] } {
  const coming = entry.kept.map(({ name, keptAs }) => ({ name, path: keptPath(folder, keptAs) }));
  const readings = coming.map(({ path }) => readBundle(path, { locale: messages.locale }));
  const changes = entry.changes.map(({ from, to, ...bundle }) => ({ ...bundle, from: to, to: from }));
  const amend = ({ entries, origins, refused }: Ledger): Ledger => ({
    entries: entries.map((one) => (one.id === entry.id ? { ...one, state: 'undone', kept: [], trial: [] } : one)),
    origins: {
      ...Object.fromEntries(Object.entries(origins).filter(([id]) => !changes.some((change) => change.id === id))),
      ...entry.formerOrigins,
    },
    refused: [...refused, ...refusedWith(entry, failure)],
  });
  return {
    coming,
    leaving: entry.placed.map(({ name }) => join(folder, name)),
    entry: { kind: failure ? 'rollback' : 'revert', changes, reason: failure?.reason, mended: [], trial: [] },
    amend,
    restored: readings.filter((reading): reading is Readable => reading.bundle !== undefined),
  };
}

/** The versions to refuse from now on. */
function refusedWith({ changes, placed }: LedgerEntry, failure?: Failure): RefusedVersion[] {
  const arrived = placed.length > 0 ? changes.flatMap(({ id, to }) => (to ? [{ id, version: to }] : [])) : [];
  if (!failure) return arrived.map((one) => ({ ...one, cause: 'reverted' }));
  const { reason, suspects } = failure;
  return arrived.filter(({ id }) => suspects.includes(id)).map((one) => ({ ...one, cause: 'failed', reason }));
}
