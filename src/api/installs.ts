/** What one transaction does to one plug-in. It is installed if there is no `from`, and removed if there is no `to`. */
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
  /** Whether its plug-ins are still as it left them, and the versions that it replaced are still kept. */
  readonly canRevert: boolean;
}
