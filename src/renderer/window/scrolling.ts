/**
 * When an element is taken out of the page, the browser scrolls everything in it back to the start, without an event.
 * This notes the scroll positions inside `container` until `signal` aborts, and returns the function that restores them.
 */
export function trackScrolling(container: HTMLElement, signal?: AbortSignal): () => void {
  const positions = new Map<Element, ScrollToOptions>();
  const remember = ({ target }: Event): void => {
    for (const scroller of positions.keys()) if (!container.contains(scroller)) positions.delete(scroller);
    if (target instanceof Element && target.clientHeight > 0) {
      positions.set(target, { left: target.scrollLeft, top: target.scrollTop, behavior: 'instant' });
    }
  };
  container.addEventListener('scroll', remember, { capture: true, passive: true, signal });
  return () => {
    for (const [scroller, position] of positions) {
      if (scroller.scrollTop === 0 && scroller.scrollLeft === 0) void scroller.scrollTo(position);
    }
  };
}
