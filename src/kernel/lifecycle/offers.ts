/** Withdraws the offers to enable a bundle, or to give it a process of its own, once that is done or it has gone. */
import type { NotificationOptions } from '../../api';
import type { Inventory } from '../disk/inventory';
import type { InstalledBundle } from '../model';
import { type Choices, ENABLE_ACTION, ISOLATE_ACTION } from './choices';

export class Offers {
  private readonly open = new Map<AbortController, () => boolean>();

  constructor(
    private readonly inventory: Pick<Inventory, 'bundles'>,
    private readonly choices: Pick<Choices, 'whyDisabled' | 'hasOwnProcess'>,
  ) {}

  /** Adds a signal, if the notification's first button makes one of those offers. */
  watch(options: NotificationOptions): NotificationOptions {
    const { action, variables } = options.buttons?.[0] ?? {};
    if (options.signal || (action !== ENABLE_ACTION && action !== ISOLATE_ACTION)) return options;
    const isWanting = (bundle: InstalledBundle): boolean =>
      action === ENABLE_ACTION ? this.choices.whyDisabled(bundle) !== undefined : !this.choices.hasOwnProcess(bundle);
    const offer = new AbortController();
    this.open.set(offer, () => this.inventory.bundles.some((one) => one.id === variables?.id && isWanting(one)));
    return { ...options, signal: offer.signal };
  }

  /** Call this when the bundles have changed. */
  review(): void {
    for (const [offer, applies] of this.open) {
      if (applies()) continue;
      this.open.delete(offer);
      offer.abort();
    }
  }
}
