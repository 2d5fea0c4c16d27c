import { messages } from '../../protocol/messages';
import type { Branding } from './branding';
import type { Readable } from './cell';
import type { Commands } from './commands/commands';
import { type Elements, nameOf } from './contributions';
import type { Dock } from './layout/dock';
import type { Notifications } from './notifications';

interface Dependencies {
  readonly views: Readable<Elements>;
  readonly hidden: Branding['hidden'];
  readonly dock: Pick<Dock, 'isOpen' | 'windows'>;
  readonly notifications: Pick<Notifications, 'add'>;
  readonly commands: Pick<Commands, 'run'>;
}

/** Offers to show each newly installed view that has not opened by itself, since it would go unnoticed. */
export function offerNewViews({ views, hidden, dock, notifications, commands }: Dependencies): void {
  const known = new Set(views.get().keys());
  // A view that the product had only hidden is no news.
  for (const name of hidden.get()) known.add(name.replace(/^view:/, ''));
  const offers = new Map<string, () => void>();
  const review = (): void => {
    for (const [id, withdraw] of offers) {
      if (views.get().has(id) && !dock.isOpen(id)) continue;
      offers.delete(id);
      withdraw();
    }
  };
  dock.windows.subscribe(review);
  views.subscribe(() => {
    review();
    for (const [id, view] of views.get()) {
      if (known.has(id)) continue;
      known.add(id);
      if (dock.isOpen(id)) continue;
      const withdraw = notifications.add({
        bundle: view.contributor,
        message: messages.get('notifications.newView', { name: nameOf(view) }),
        severity: 'info',
        buttons: [{ label: messages.get('notifications.showView'), run: () => commands.run(`view:${id}`) }],
      });
      offers.set(id, withdraw);
    }
  });
}
