/** Names the bundles that keep the main process to themselves. */
import type { Workbench } from '../../api';
import type { Logger } from '../../host/log';
import { messages } from '../../protocol/messages';
import type { Wording } from '../../protocol/product';
import type { Inventory } from '../disk/inventory';
import { isPlatform } from '../installation';
import { isolationButton, isolationCommand } from '../lifecycle/choices';
import type { Turns } from './turns';

const LONGEST_TURN_MS = 1000;

interface Dependencies {
  readonly turns: Pick<Turns, 'ended'>;
  readonly log: Logger;
  /** Absent in a headless run. */
  readonly notify: Workbench['notify'] | undefined;
  readonly word: Wording;
  readonly inventory: Pick<Inventory, 'bundles'>;
}

/** Each stall is logged, but the offer is made once. Gives the function that ends it. */
export function reportStalls({ turns, log, notify, word, inventory }: Dependencies): () => void {
  const offered = new Set<string>();
  return turns.ended.on((loads) => {
    for (const [id, ms] of loads) {
      if (ms <= LONGEST_TURN_MS || inventory.bundles.some((one) => one.id === id && isPlatform(one.location))) continue;
      const fact = `blocked the main process for ${(ms / 1000).toFixed(1)} s`;
      const place = notify ? 'in the Plug-ins view' : `with: ${isolationCommand(id)}`;
      log('warning', id, `It ${fact}. Give it a process of its own ${place}`);
      if (offered.has(id)) continue;
      offered.add(id);
      const forAuthors = `${id} ${fact}, and every other plug-in had to wait.`;
      notify?.(
        word(id, forAuthors, (name) => messages.get('trouble.stalled', { name })),
        {
          severity: 'warning',
          buttons: [isolationButton(id)],
        },
      );
    }
  });
}
