/** Withdraws a notification that offers something, such as an update or enabling a bundle, once the offer is moot. */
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

  /** Adds a signal, if the notification's first button offers to enable a bundle or to give it a process of its own. */
  watch(options: NotificationOptions): NotificationOptions {
    const { action, variables } = options.buttons?.[0] ?? {};
    if (options.signal || (action !== ENABLE_ACTION && action !== ISOLATE_ACTION)) return options;
    const isWanting = (bundle: InstalledBundle): boolean =>
      action === ENABLE_ACTION ? this.choices.whyDisabled(bundle) !== undefined : !this.choices.hasOwnProcess(bundle);
    const signal = this.while(() => this.inventory.bundles.some((one) => one.id === variables?.id && isWanting(one)));
    return { ...options, signal };
  }

  /** Gives a signal that aborts at the first review at which the offer no longer applies. */
  while(applies: () => boolean): AbortSignal {
    const offer = new AbortController();
    this.open.set(offer, applies);
    return offer.signal;
  }

  /** Call this when the bundles or the update sites have changed. */
  review(): void {
    for (const [offer, applies] of this.open) {
      if (applies()) continue;
      this.open.delete(offer);
      offer.abort();
    }
  }
}
