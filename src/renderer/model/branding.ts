import type { Wording } from '../../protocol/product';
import type { Readable } from './cell';
import type { Dock } from './layout/dock';
import type { Perspectives } from './layout/perspectives';

/** What the product takes away, and how bundles are spoken of to whoever sits at the window. */
export interface Branding {
  /** A command is named by its id, and all else as in `view:ID`. It is set anew when a language arrives, too. */
  readonly hidden: Readable<ReadonlySet<string>>;
  readonly word: Wording;
  /** Whether a bundle has written this text for its users, by having it among its messages. */
  isTextOf(bundle: string, text: string): boolean;
  /** Gives a function from a bundle's translated text to the originals that it stands for. */
  originalsIn(bundle: string): (text: string) => string[];
}

/** A layout may be from before the product hid a view or a perspective, or from a run with the developer tools. */
export function leaveHidden(
  hidden: Branding['hidden'],
  dock: Pick<Dock, 'tabs' | 'remove'>,
  perspectives: Pick<Perspectives, 'current' | 'leave'>,
): void {
  const leave = (): void => {
    if (hidden.get().has(`perspective:${perspectives.current.get()}`)) perspectives.leave();
    for (const tab of dock.tabs) if (hidden.get().has(`view:${tab.split('#')[0]}`)) dock.remove(tab);
  };
  // By then the registry has the whole change, and the dock the whole layout.
  for (const source of [hidden, perspectives.current]) source.subscribe(() => queueMicrotask(leave));
  leave();
}
