/** Listeners on the objects that last as long as the page. Each ends with the bundle that added it. */
import type { Scope } from '../../host/scope';
import { intercept } from './callers';
import { inEachWindow, inMainWindow, type PageWindow, windows } from './windows';

type Listening = Parameters<EventTarget['addEventListener']>;

/** A bundle's listeners for these events are called when the bundle stops, since for its code the page ends then. */
const PARTING = ['beforeunload', 'pagehide', 'unload'];

/** Every window fires these events, but a bundle should get each only once. */
const OF_THE_PAGE = [...PARTING, 'languagechange', 'offline', 'online', 'storage'];

/** For each target and listener, how to remove it, by its type and phase. */
const targets = new WeakMap<EventTarget, Map<unknown, Map<string, () => void>>>();

/**
 * Catches the listeners that are not added through a bundle's global, as in `node.ownerDocument.addEventListener()`.
 */
export function watchListeners(window: PageWindow): void {
  const { document, visualViewport, MediaQueryList } = window;
  const { documentElement, body, fonts } = document;
  const lasting = {
    window,
    document,
    html: documentElement,
    body,
    fonts,
    visualViewport,
    mediaQuery: MediaQueryList.prototype,
  };
  for (const [name, holder] of Object.entries(lasting)) {
    intercept<EventTarget | undefined>(holder!, 'addEventListener', ({ target = window, args, proceed, callers }) => {
      const [scope] = callers();
      return scope ? listen(scope, target, name, ...(args as Listening)) : proceed();
    });
    intercept<EventTarget | undefined>(holder!, 'removeEventListener', ({ target = window, args, proceed }) => {
      unlisten(target, ...(args as Listening));
      return proceed();
    });
  }
  // The older spelling, which libraries still use.
  intercept<MediaQueryList>(
    MediaQueryList.prototype,
    'addListener',
    ({ target, args: [listener], proceed, callers }) => {
      const [scope] = callers();
      return scope ? listen(scope, target, 'mediaQuery', 'change', listener as EventListener) : proceed();
    },
  );
  intercept<MediaQueryList>(MediaQueryList.prototype, 'removeListener', ({ target, args: [listener] }) =>
    target.removeEventListener('change', listener as EventListener),
  );
}

/** A listener on a window or its document hears every window, since the bundle's views may be in any. */
export function listen(scope: Scope, given: EventTarget, name: string, ...[type, listener, options]: Listening): void {
  const target = inMainWindow(given);
  const placeIn = (each: PageWindow): EventTarget => {
    if (OF_THE_PAGE.includes(type)) return target;
    return target === window ? each : target === document ? each.document : target;
  };
  const { once, signal } = typeof options === 'object' && options ? options : ({} as AddEventListenerOptions);
  const capture = captures(options);
  const key = `${capture} ${type}`;
  const added = targets.get(target) ?? new Map<unknown, Map<string, () => void>>();
  const uses = added.get(listener) ?? new Map<string, () => void>();
  if (!listener || signal?.aborted || uses.has(key)) return;
  const handle = (event: Event): void => {
    if (once) remove();
    scope.contain(`A ${type} listener`, () =>
      typeof listener === 'function' ? listener.call(target, event) : listener.handleEvent(event),
    );
  };
  const remove = (): void => {
    if (uses.get(key) !== remove) return;
    uses.delete(key);
    if (uses.size === 0) added.delete(listener);
    disown();
    stopAdding();
    signal?.removeEventListener('abort', remove);
    for (const each of windows) EventTarget.prototype.removeEventListener.call(placeIn(each), type, handle, capture);
  };
  targets.set(target, added.set(listener, uses.set(key, remove)));
  const stopAdding = inEachWindow((each) =>
    EventTarget.prototype.addEventListener.call(placeIn(each), type, handle, options),
  );
  signal?.addEventListener('abort', remove);
  const forewarn = PARTING.includes(type) ? () => handle(new Event(type, { cancelable: true })) : undefined;
  const disown = scope.own({ kind: 'listener', name: `${name} ${type}`, release: remove, forewarn });
}

function unlisten(target: EventTarget, ...[type, listener, options]: Listening): void {
  targets
    .get(inMainWindow(target))
    ?.get(listener)
    ?.get(`${captures(options)} ${type}`)?.();
}

function captures(options?: boolean | EventListenerOptions): boolean {
  return Boolean(typeof options === 'object' ? options?.capture : options);
}
