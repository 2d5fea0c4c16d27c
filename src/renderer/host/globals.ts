/** What a bundle's code in the window gets in place of the globals that would outlive it. */
import type { Scope } from '../../host/scope';
import { ownedTimers } from '../../host/timers';
import type { ConsoleWrite } from '../../protocol';
import { createConsole } from './console';
import { listen } from './listeners';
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
  return {
    addEventListener: (...args) => listen(scope, target, name, ...args),
    removeEventListener: (...args) => target.removeEventListener(...args),
  };
}
