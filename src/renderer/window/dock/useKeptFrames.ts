import type { DockviewApi, DockviewPanelApi } from 'dockview-react';
import { type RefObject, useLayoutEffect } from 'react';

/**
 * A frame reloads whenever it is put back into the page, which happens to a tab's content when the tab comes to the
 * front or moves. So once `host` contains a frame, the content is moved to a layer above the stacks, where it stays in
 * the page. Other tabs are not moved there, since the Tab key does not lead from a stack's tabs into that layer.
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
    // A blank frame fires `load` as it is inserted, and its owner may then fill it. The frame has to move before that,
    // so this event is stopped. The move fires `load` again.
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
