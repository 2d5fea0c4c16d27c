import type { DockviewApi, DockviewPanelApi } from 'dockview-react';
import { type RefObject, useEffect } from 'react';
import { trackScrolling } from '../scrolling';

/** Keeps the scroll positions inside `host` when the dock hides or moves it. */
export function useKeptScroll(host: RefObject<HTMLElement | null>, api: DockviewPanelApi, dock: DockviewApi): void {
  useEffect(() => {
    const element = host.current;
    if (!element) return undefined;
    const listening = new AbortController();
    const restore = trackScrolling(element, listening.signal);
    const subscriptions = [
      dock.onDidLayoutChange(restore),
      dock.onDidLayoutFromJSON(restore),
      api.onDidRendererChange(restore),
    ];
    return () => {
      listening.abort();
      for (const subscription of subscriptions) subscription.dispose();
    };
  }, [host, api, dock]);
}
