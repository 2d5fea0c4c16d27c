import type { DockviewApi, DockviewPanelApi } from 'dockview-react';
import { type RefObject, useLayoutEffect } from 'react';

/**
 * A frame loads anew whenever it is put back into the page, as a tab's content is when it comes to the front or moves. So
 * once `host` has a frame, its content goes to a layer above the stacks, where it stays put. Other tabs do not go there,
 * since the layer is outside the order in which the Tab key goes from a stack's tabs to its content.
 */
export function useKeptFrames(host: RefObject<HTMLElement | null>, api: DockviewPanelApi, dock: DockviewApi): void {
  useLayoutEffect(() => {
    const element = host.current;
    if (!element) return undefined;
    let stopFollowing: (() => void) | undefined;
    const stopLooking = (): void => {
      observer.disconnect();
      element.removeEventListener('load', onLoad, true);
    };
    const keep = (): void => {
      stopLooking();
      stopFollowing = lift(api, dock);
    };
    const observer = new MutationObserver((records) => {
      if (records.some(({ addedNodes }) => [...addedNodes].some(hasFrame))) keep();
    });
    // A blank frame loads as it is inserted, and has to move before its owner fills it. Moving it fires the event again.
    const onLoad = (event: Event): void => {
      if (!hasFrame(event.target as Node)) return;
      event.stopPropagation();
      keep();
    };
    observer.observe(element, { childList: true, subtree: true });
    element.addEventListener('load', onLoad, true);
    if (hasFrame(element)) keep();
    return () => {
      stopLooking();
      stopFollowing?.();
    };
  }, [host, api, dock]);
}

function hasFrame(node: Node): boolean {
  return node instanceof Element && (node.localName === 'iframe' || node.querySelector('iframe') !== null);
}

/** Outside its stack, the content is a tab panel by itself. Returns the function that stops following its tab. */
function lift(api: DockviewPanelApi, dock: DockviewApi): (() => void) | undefined {
  const content = dock.getPanel(api.id)?.view.content.element;
  if (!content) return undefined;
  const focused = content.ownerDocument.activeElement as HTMLElement | null;
  const wasInPanel = focused === content.closest('[role=tabpanel]');
  const follow = (): void => {
    Object.assign(content, { role: 'tabpanel', tabIndex: -1, ariaLabel: api.title });
    // Dockview would show it a frame later, and until then it could not take the keyboard.
    content.style.visibility = api.isVisible ? 'visible' : 'hidden';
  };
  follow();
  api.setRenderer('always');
  if (wasInPanel) content.focus({ preventScroll: true });
  else if (content.contains(focused)) focused?.focus({ preventScroll: true });
  const subscriptions = [api.onDidVisibilityChange(follow), api.onDidTitleChange(follow)];
  return () => subscriptions.forEach((subscription) => subscription.dispose());
}
