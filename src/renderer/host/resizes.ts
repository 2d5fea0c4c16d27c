/**
 * A `ResizeObserver` reports only when its own window draws a frame. So an element in another window is watched by a
 * second observer, which is created in that window.
 */
import { intercept } from './callers';
import type { PageWindow } from './windows';

interface Watch {
  readonly callback: ResizeObserverCallback;
  targets: WeakMap<Element, ResizeObserverOptions | undefined>;
  readonly twins: Map<Window, ResizeObserver>;
}

const watches = new WeakMap<ResizeObserver, Watch>();
const observersOf = new WeakMap<Element, Set<WeakRef<ResizeObserver>>>();
const natives = new WeakMap<Window, typeof ResizeObserver>();

export function watchResizes(): void {
  const { prototype } = ResizeObserver;
  intercept(window, 'ResizeObserver', ({ args: [callback], proceed }) => {
    const observer = proceed() as ResizeObserver;
    watches.set(observer, { callback: callback as ResizeObserverCallback, targets: new WeakMap(), twins: new Map() });
    return observer;
  });
  intercept<ResizeObserver>(prototype, 'observe', ({ target: observer, args, proceed }) => {
    proceed();
    const [element, options] = args as Parameters<ResizeObserver['observe']>;
    const watch = watches.get(observer);
    if (!watch) return;
    const others = [...(observersOf.get(element) ?? [])].filter((each) => (each.deref() ?? observer) !== observer);
    observersOf.set(element, new Set([...others, new WeakRef(observer)]));
    watch.targets.set(element, options);
    if (element.isConnected) observeInOwnWindow(observer, element);
    // It may be on its way into another window.
    else queueMicrotask(() => observeInOwnWindow(observer, element));
  });
  intercept<ResizeObserver>(prototype, 'unobserve', ({ target: observer, args: [element], proceed }) => {
    proceed();
    const watch = watches.get(observer);
    watch?.targets.delete(element as Element);
    for (const twin of watch?.twins.values() ?? []) twin.unobserve(element as Element);
  });
  intercept<ResizeObserver>(prototype, 'disconnect', ({ target: observer, proceed }) => {
    proceed();
    const watch = watches.get(observer);
    if (!watch) return;
    for (const twin of watch.twins.values()) twin.disconnect();
    watch.twins.clear();
    watch.targets = new WeakMap();
  });
}

/**
 * Gives the other window the main window's `ResizeObserver`, so that an observer created there survives when that
 * window closes.
 */
export function shareResizeObserver(other: PageWindow): void {
  natives.set(other, other.ResizeObserver);
  other.ResizeObserver = ResizeObserver;
}

/** To be called once `root` has been put into another window. */
export function followResizes(root: Element): void {
  for (const element of [root, ...root.querySelectorAll('*')]) {
    for (const observer of Array.from(observersOf.get(element) ?? [], (each) => each.deref())) {
      if (observer) observeInOwnWindow(observer, element);
    }
  }
}

function observeInOwnWindow(observer: ResizeObserver, element: Element): void {
  const watch = watches.get(observer);
  if (!watch?.targets.has(element)) return;
  for (const [its, twin] of watch.twins) {
    twin.unobserve(element);
    if (its.closed) watch.twins.delete(its);
  }
  const own = element.ownerDocument.defaultView;
  const Native = own && natives.get(own);
  if (!own || !Native) return;
  const twin = watch.twins.get(own) ?? new Native((entries) => watch.callback.call(observer, entries, observer));
  watch.twins.set(own, twin);
  twin.observe(element, watch.targets.get(element));
}
