import type { DockviewApi, DockviewPanelApi } from 'dockview-react';
import { type RefObject, useEffect } from 'react';

/**
 * Keeps the scroll positions inside `host`. The dock takes a view out of the page when it hides or moves it, and the
 * browser then scrolls everything in it back to the start, without an event.
 */
export function useKeptScroll(host: RefObject<HTMLElement | null>, api: DockviewPanelApi, dock: DockviewApi): void {
  useEffect(() => {
    const element = host.current;
    if (!element) return undefined;
    const positions = new Map<Element, ScrollToOptions>();
    const remember = ({ target }: Event): void => {
      for (const scroller of positions.keys()) if (!element.contains(scroller)) positions.delete(scroller);
      if (target instanceof Element && target.clientHeight > 0) {
        positions.set(target, { left: target.scrollLeft, top: target.scrollTop, behavior: 'instant' });
      }
    };
    const restore = (): void => {
      for (const [scroller, position] of positions) {
        if (scroller.scrollTop === 0 && scroller.scrollLeft === 0) scroller.scrollTo(position);
      }
    };
    element.addEventListener('scroll', remember, { capture: true, passive: true });
    const subscriptions = [
      dock.onDidLayoutChange(restore),
      dock.onDidLayoutFromJSON(restore),
      api.onDidRendererChange(restore),
    ];
    return () => {
      element.removeEventListener('scroll', remember, { capture: true });
      for (const subscription of subscriptions) subscription.dispose();
    };
  }, [host, api, dock]);
}
