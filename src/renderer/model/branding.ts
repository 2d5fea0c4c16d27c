import type { Wording } from '../../protocol/product';
import type { Readable } from './cell';
import type { Dock } from './layout/dock';
import type { Perspectives } from './layout/perspectives';

/** What the product hides, and how bundles are named in messages to the user. */
export interface Branding {
  /** Whether this is the id of one of the platform's bundles, or of the kernel, which is no bundle. */
  isPlatform(bundle: string): boolean;
  /**
   * What is hidden: a command by its id, and anything else with its kind, as in `view:ID`. The cell is also set again
   * when a language arrives.
   */
  readonly hidden: Readable<ReadonlySet<string>>;
  readonly word: Wording;
  /** Whether a bundle has written this text for its users, by having it among its messages. */
  isTextOf(bundle: string, text: string): boolean;
  /** Gives a function from a bundle's translated text to the originals that it stands for. */
  originalsIn(bundle: string): (text: string) => string[];
}

/**
 * Closes the views and leaves the perspective that the product hides. A stored layout may still have them: it may be
 * older than the product's choice, or come from a run with the developer tools.
 */
export function leaveHidden(
  hidden: Branding['hidden'],
  dock: Pick<Dock, 'tabs' | 'remove'>,
  perspectives: Pick<Perspectives, 'current' | 'leave'>,
): void {
  const leave = (): void => {
    if (hidden.get().has(`perspective:${perspectives.current.get()}`)) perspectives.leave();
    for (const tab of dock.tabs) if (hidden.get().has(`view:${tab.split('#')[0]}`)) dock.remove(tab);
  };
  // Wait for a microtask, so that the registry has the whole change and the dock has the whole layout.
  for (const source of [hidden, perspectives.current]) source.subscribe(() => queueMicrotask(leave));
  leave();
}
