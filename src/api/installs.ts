/**
 * What one transaction does to one plug-in. A change without `from` is an installation, and a change without `to` is a
 * removal.
 */
export interface BundleChange {
  readonly id: string;
  readonly name: string;
  readonly from?: string;
  readonly to?: string;
}

/** One transaction on a plug-ins folder. */
export interface HistoryEntry {
  readonly id: string;
  /** In milliseconds since the epoch. */
  readonly at: number;
  /** A `revert` was asked for. A `rollback` happened by itself, because a new version could not start. */
  readonly kind: 'change' | 'revert' | 'rollback';
  readonly changes: readonly BundleChange[];
  /** For a rollback, why the new version could not start. */
  readonly reason?: string;
  /** Whether its plug-ins have not changed since this transaction, and the versions that it replaced are still kept. */
  readonly canRevert: boolean;
}
