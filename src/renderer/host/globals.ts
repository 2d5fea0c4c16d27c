/** What a bundle's code in the window gets in place of the globals that would outlive it. */
import type { Scope } from '../../host/scope';
import { ownedTimers } from '../../host/timers';
import type { ConsoleWrite } from '../../protocol';
import { createConsole } from './console';
import { addStyleSheet } from './styles';

type Listening = Pick<EventTarget, 'addEventListener' | 'removeEventListener'>;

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
  const added = new Set<{ type: string; listener: unknown; capture: boolean; remove(): void }>();
  const find = (
    type: string,
    listener: unknown,
    options?: boolean | EventListenerOptions,
  ): { remove(): void } | undefined =>
    [...added].find((one) => one.type === type && one.listener === listener && one.capture === captures(options));
  return {
    addEventListener: (type, listener, options) => {
      const { once, signal } = typeof options === 'object' && options ? options : ({} as AddEventListenerOptions);
      if (!listener || signal?.aborted || find(type, listener, options)) return;
      const capture = captures(options);
      const handle = (event: Event): void => {
        if (once) remove();
        scope.contain(`A ${type} listener`, () =>
          typeof listener === 'function' ? listener.call(target, event) : listener.handleEvent(event),
        );
      };
      const release = (): void => target.removeEventListener(type, handle, capture);
      const remove = (): void => {
        added.delete(entry);
        disown();
        release();
      };
      const entry = { type, listener, capture, remove };
      added.add(entry);
      target.addEventListener(type, handle, options);
      signal?.addEventListener('abort', remove);
      const disown = scope.own({ kind: 'listener', name: `${name} ${type}`, release });
    },
    removeEventListener: (type, listener, options) => find(type, listener, options)?.remove(),
  };
}

function captures(options?: boolean | EventListenerOptions): boolean {
  return Boolean(typeof options === 'object' ? options?.capture : options);
}
