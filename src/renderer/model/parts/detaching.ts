import { EDITOR_AREA, viewsOf } from '../../../protocol/layout';
import { type Bounds, MAIN_WINDOW } from '../../../protocol/windows';
import type { Placement } from '../layout/arrange';
import type { Dock } from '../layout/dock';
import type { Parts } from './parts';

/** Moves tabs between windows, except those of the views and editors that must stay in the main one. */
export class Detaching {
  constructor(
    private readonly dock: Pick<Dock, 'detach' | 'moveTo' | 'windowOf' | 'windows'>,
    private readonly labels: Parts['labels'],
  ) {
    // Brings back the tabs that may no longer be detached. A new version of a bundle can forbid that for a view.
    const recall = (): void => {
      const strays = dock.windows.get().flatMap(({ id, root }) => (id === MAIN_WINDOW ? [] : viewsOf(root)));
      for (const tab of strays) if (!this.isDetachable(tab)) dock.moveTo(tab, MAIN_WINDOW);
    };
    labels.subscribe(() => queueMicrotask(recall));
    recall();
  }

  /** False for a tab that is already alone in a further window. */
  mayDetach(tab: string): boolean {
    const shown = this.dock.windowOf(tab);
    return (
      shown !== undefined && this.isDetachable(tab) && (shown.id === MAIN_WINDOW || viewsOf(shown.root).length > 1)
    );
  }

  mayBeIn(tab: string, window: string): boolean {
    return window === MAIN_WINDOW || this.isDetachable(tab);
  }

  isDetachable(tab: string): boolean {
    return tab !== EDITOR_AREA && this.labels.get().get(tab)?.element?.attributes.detachable?.toLowerCase() !== 'false';
  }

  detach(tab: string, bounds?: Bounds): void {
    if (this.mayDetach(tab)) this.dock.detach(tab, bounds);
  }

  moveTo(tab: string, window: string, placement?: Placement): void {
    if (this.mayBeIn(tab, window)) this.dock.moveTo(tab, window, placement);
  }
}
