/** What a bundle's code in the window gets in place of the globals that would outlive it. */
import type { Scope } from '../../host/scope';
import { ownedTimers } from '../../host/timers';
import type { ConsoleWrite } from '../../protocol';
import { createConsole } from './console';
import { addStyleSheet } from './styles';

type Listening = Pick<EventTarget, 'addEventListener' | 'removeEventListener'>;

/** For a bundle's code the page ends when the bundle does. */
const PARTING = ['beforeunload', 'pagehide', 'unload'];

export function createGlobals(scope: Scope, print: (line: ConsoleWrite) => void): object {
  const bundle = scope.owner.id;
  return {
    ...ownedTimers(scope, { start: 'requestAnimationFrame', cancel: 'cancelAnimationFrame' }),
    ...ownedListeners(scope, window, 'window'),
    document: ownedListeners(scope, document, 'document'),
    console: createConsole((stream, text) => print({ console: bundle, bundle, stream, text })),
    addStyleSheet: (name: string, css: string) => addStyleSheet(scope, name, css),
  };
}

function ownedListeners(scope: Scope, target: EventTarget, name: string): Listening {
  /** How to remove each listener, by its type and phase. */
  const added = new Map<unknown, Map<string, () => void>>();
  return {
    addEventListener: (type, listener, options) => {
      const { once, signal } = typeof options === 'object' && options ? options : ({} as AddEventListenerOptions);
      const capture = captures(options);
      const key = `${capture} ${type}`;
      const uses = added.get(listener) ?? new Map<string, () => void>();
      if (!listener || signal?.aborted || uses.has(key)) return;
      const handle = (event: Event): void => {
        if (once) remove();
        scope.contain(`A ${type} listener`, () =>
          typeof listener === 'function' ? listener.call(target, event) : listener.handleEvent(event),
        );
      };
      const release = (): void => target.removeEventListener(type, handle, capture);
      const remove = (): void => {
        if (uses.get(key) !== remove) return;
        uses.delete(key);
        if (uses.size === 0) added.delete(listener);
        disown();
        release();
      };
      added.set(listener, uses.set(key, remove));
      target.addEventListener(type, handle, options);
      signal?.addEventListener('abort', remove);
      const forewarn = PARTING.includes(type) ? () => handle(new Event(type, { cancelable: true })) : undefined;
      const disown = scope.own({ kind: 'listener', name: `${name} ${type}`, release, forewarn });
    },
    removeEventListener: (type, listener, options) => added.get(listener)?.get(`${captures(options)} ${type}`)?.(),
  };
}

function captures(options?: boolean | EventListenerOptions): boolean {
  return Boolean(typeof options === 'object' ? options?.capture : options);
}
