/** Connections, intervals and observers of the whole page, which the browser keeps alive. Each ends with the bundle that made it. */
import type { Scope } from '../../host/scope';
import { intercept } from './callers';
import { windows } from './windows';

const disowners = new WeakMap<object, () => void>();

export function watchConnections(): void {
  for (const { name, prototype } of [BroadcastChannel, EventSource, WebSocket]) {
    intercept(window, name, ({ proceed, callers }) => {
      const made = proceed() as EventTarget & { close(): void };
      own(callers().find(Boolean), made, 'connection', () => made.close());
      made.addEventListener('close', () => disown(made));
      return made;
    });
    disownAt(prototype, 'close');
  }
  watchIntervals();
  const isLasting = (node: unknown): boolean =>
    [...windows].some(({ document: own }) => [own, own.documentElement, own.head, own.body].includes(node as never));
  for (const { prototype } of [MutationObserver, ResizeObserver]) {
    intercept<MutationObserver>(prototype, 'observe', ({ target, args: [observed], proceed, callers }) => {
      proceed();
      if (isLasting(observed)) own(callers()[0], target, 'observer', () => target.disconnect());
    });
    disownAt(prototype, 'disconnect');
  }
}

/**
 * Catches the intervals that are not started through the bundle's global, as in
 * `node.ownerDocument.defaultView.setInterval()`.
 */
function watchIntervals(): void {
  const running = new Map<unknown, () => void>();
  intercept(window, 'setInterval', ({ proceed, callers }) => {
    const handle = proceed() as number;
    const [scope] = callers();
    if (scope)
      running.set(handle, scope.own({ kind: 'timer', name: 'setInterval', release: () => clearInterval(handle) }));
    return handle;
  });
  intercept(window, 'clearInterval', ({ args: [handle], proceed }) => {
    running.get(handle)?.();
    running.delete(handle);
    return proceed();
  });
}

function own(scope: Scope | undefined, object: object, kind: string, release: () => void): void {
  if (scope && !disowners.has(object))
    disowners.set(object, scope.own({ kind, name: object.constructor.name, release }));
}

function disownAt(prototype: object, method: string): void {
  intercept<object>(prototype, method, ({ target, proceed }) => {
    disown(target);
    return proceed();
  });
}

function disown(object: object): void {
  disowners.get(object)?.();
  disowners.delete(object);
}
