/** Dragging a tab out of its window: onto another window's dock, or onto the desktop. Dockview does all other drags. */
import type { DockviewApi, DockviewWillDropEvent } from 'dockview-react';
import { windows } from '../../host/windows';
import type { Placement } from '../../model/layout/arrange';
import type { Detaching } from '../../model/parts/detaching';

/** The new window's size, and the place in it that comes to lie under the pointer, in pixels. */
const SIZE = { width: 800, height: 600 };
const GRIP = { x: 60, y: 40 };

/** Returns the function that stops it. */
export function dragBetweenWindows(api: DockviewApi, window: string, detaching: Detaching): () => void {
  const foreignTab = (data: ReturnType<DockviewWillDropEvent['getData']>): string | undefined =>
    data?.panelId && !api.getPanel(data.panelId) ? data.panelId : undefined;
  const subscriptions = [
    api.onWillDragPanel(({ panel, nativeEvent }) => {
      const drop = (event: Event): void => {
        const { screenX: x, screenY: y } = event as DragEvent;
        if (!isOverWindow(x, y)) detaching.detach(panel.id, { x: x - GRIP.x, y: y - GRIP.y, ...SIZE });
      };
      nativeEvent.target?.addEventListener('dragend', drop, { once: true });
    }),
    api.onUnhandledDragOver((event) => {
      const tab = foreignTab(event.getData());
      if (tab !== undefined && detaching.mayBeIn(tab, window)) event.accept();
    }),
    api.onWillDrop((event) => {
      const tab = foreignTab(event.getData());
      if (tab === undefined) return;
      event.preventDefault();
      detaching.moveTo(tab, window, placementOf(event));
    }),
  ];
  return () => subscriptions.forEach((subscription) => subscription.dispose());
}

function isOverWindow(x: number, y: number): boolean {
  return [...windows].some(
    ({ screenX, screenY, outerWidth, outerHeight }) =>
      screenX <= x && x <= screenX + outerWidth && screenY <= y && y <= screenY + outerHeight,
  );
}

function placementOf({ api, group, panel, position, kind }: DockviewWillDropEvent): Placement {
  const relatives = (group ?? api).panels.map(({ id }) => id);
  if (position !== 'center' && (kind === 'content' || kind === 'edge')) {
    return { relatives, relationship: position, ratio: 0.5 };
  }
  return { relatives, relationship: 'stack', ratio: 1, index: panel && relatives.indexOf(panel.id) };
}
