import type { DockviewGroupPanel } from 'dockview-react';
import { useEffect } from 'react';

/**
 * Scrolls a stack's tabs to the one in front. Dockview does so only as the tab comes to the front, when a new tab has no
 * width yet, and not when the row of tabs gets narrower.
 */
export function useFrontTabInSight(group: DockviewGroupPanel, front: string | undefined, count: number): void {
  useEffect(() => {
    const tab = group.element.querySelector(`[data-tab-panel-id="${CSS.escape(front ?? '')}"]`);
    const row = tab?.parentElement;
    if (!tab || !row || count < 2) return undefined;
    const observer = new ResizeObserver(() => {
      const [own, shown] = [tab.getBoundingClientRect(), row.getBoundingClientRect()];
      // If the row is too narrow for the tab, its start is shown.
      row.scrollLeft += Math.min(own.left - shown.left, Math.max(0, Math.ceil(own.right - shown.right)));
    });
    for (const element of [tab, row]) observer.observe(element);
    return () => observer.disconnect();
  }, [group, front, count]);
}
