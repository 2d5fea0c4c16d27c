/** Tells the user of each plug-in that has stopped loading, where there is no Problems view to do it. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { BundleInfo, Workbench } from '../../api';
import type { Logger } from '../../host/log';
import { messages } from '../../protocol/messages';
import { nameForCustomers, SUPPORT_REPORT } from '../../protocol/product';
import type { Inventory } from '../disk/inventory';

/** A plug-in that is being copied, or whose dependency is about to arrive, has not failed. */
const PATIENCE_MS = 500;
const MOST_NAMES = 5;

interface Dependencies {
  readonly notify: Workbench['notify'];
  isWanted(): boolean;
  /** The bundles, once no change is under way. */
  describe(): Promise<BundleInfo[]>;
  readonly inventory: Pick<Inventory, 'entries'>;
  readonly log: Logger;
}

export class FailureNotices {
  /** A failure is announced once for as long as it lasts. */
  private announced = new Set<string>();
  private state: 'idle' | 'waiting' | 'closed' = 'idle';

  constructor(private readonly deps: Dependencies) {}

  /** To be called after each change of the bundles. */
  review(): void {
    if (this.state !== 'idle' || !this.deps.isWanted()) return;
    this.state = 'waiting';
    void sleep(PATIENCE_MS, undefined, { ref: false })
      .then(() => this.deps.describe())
      .then((bundles) => {
        if (this.state === 'closed') return;
        this.state = 'idle';
        this.announce(this.failuresAmong(bundles));
      });
  }

  close(): void {
    this.state = 'closed';
  }

  /**
   * The bundles that count as failed. A version that another version has displaced does not count, and neither does a
   * folder that is no bundle. A bundle with a malformed descriptor does load, but without what that file declares, so
   * it counts as invalid.
   */
  private failuresAmong(bundles: readonly BundleInfo[]): BundleInfo[] {
    const others = new Set(bundles.filter(({ state }) => state !== 'unresolved').map(({ id }) => id));
    const hasError = (location: string): boolean =>
      this.deps.inventory.entries.get(location)?.reading.problems.some(({ severity }) => severity === 'error') ?? false;
    return bundles.flatMap((bundle): BundleInfo[] => {
      const { id, location, state } = bundle;
      if (state === 'failed') return [bundle];
      if (state === 'unresolved') return others.has(id) ? [] : [bundle];
      if (state === 'invalid') return hasError(location) ? [bundle] : [];
      const isDamaged = state !== 'disabled' && this.deps.inventory.entries.get(location)?.reading.malformed;
      return isDamaged ? [{ ...bundle, state: 'invalid' }] : [];
    });
  }

  private announce(failures: readonly BundleInfo[]): void {
    const keyOf = ({ location, version, state }: BundleInfo): string => `${location} ${version} ${state}`;
    const fresh = failures.filter((one) => !this.announced.has(keyOf(one)));
    this.announced = new Set(failures.map(keyOf));
    for (const state of ['failed', 'unresolved', 'invalid'] as const) {
      const group = fresh.filter((one) => one.state === state);
      if (group.length === 0) continue;
      // The failure of an activator is in the log already.
      if (state !== 'failed')
        for (const { id, reason } of group) this.deps.log('error', id, `It is not loaded. ${reason}`);
      const names = listNames(group.map(nameForCustomers));
      this.deps.notify(messages.get(`trouble.${state}`, { count: group.length, names }), {
        severity: 'error',
        buttons: [{ label: messages.get('trouble.report'), action: SUPPORT_REPORT }],
      });
    }
  }
}

function listNames(names: readonly string[]): string {
  const quoted = names.slice(0, MOST_NAMES).map((name) => messages.get('trouble.name', { name }));
  const rest = names.length > MOST_NAMES ? [messages.get('trouble.more', { count: names.length - MOST_NAMES })] : [];
  return new Intl.ListFormat(messages.locale).format([...quoted, ...rest]);
}
