import { useCallback, useEffect, useLayoutEffect, useMemo, useRef, useState, useSyncExternalStore } from 'react';
import type { Disposable, Live } from '../../api';
import type { Api, Hooks } from '../../host/api-types';
import { ignore } from '../../util/async';
import { isRecord } from '../../util/guards';
import type { Audience } from '../../host/broadcast/audience';
import type { Registry } from '../../host/registry/registry';
import type { RoutingServices, Subscription } from '../../protocol';
import type { Scope } from '../../host/scope';
import type { Selections } from '../model/commands/selections';
import { createCommandHooks } from './command-hooks';
import { createPartHooks } from './part-hooks';

/** What a view needs in order to follow a broadcast. */
interface Tuner {
  readonly kernel: Pick<RoutingServices, 'subscribe' | 'unsubscribe'>;
  readonly audience: Pick<Audience, 'add' | 'remove'>;
  readonly registry: Pick<Registry, 'warnIfAbsent'>;
}

let subscriptions = 0;

/** Makes one bundle's instance of `penumbra-rcp/react`. */
export function createHooks(tuner: Tuner, scope: Scope, { registry, preferences }: Api, selections: Selections): Hooks {
  return {
    ...createPartHooks(scope),

    ...createCommandHooks(scope.owner.id, selections),

    useBroadcast: (point, listener, { latest = false } = {}) => {
      if (!isRecord(listener)) throw new TypeError('useBroadcast() needs an object with a method for each event');
      const current = useRef<object>(listener);
      useLayoutEffect(() => void (current.current = listener));
      useEffect(() => {
        return subscribe(tuner, scope, point, latest, current);
      }, [point, latest]);
    },

    useLive: <Value>(source: Live<Value>) => {
      const [read, setRead] = useState<{ source: Live<Value>; value: Value }>();
      useEffect(() => {
        return follow(scope, source, (value) => setRead({ source, value }));
      }, [source]);
      return read?.source === source ? read.value : undefined;
    },

    useConfigurationElements: (point) => {
      const store = useMemo(() => {
        let elements = registry.getConfigurationElementsFor(point);
        return {
          subscribe: (changed: () => void) => disposerOf(registry.onChange(changed, point)),
          read: () => {
            const now = registry.getConfigurationElementsFor(point);
            if (now.length !== elements.length || now.some((one, index) => one !== elements[index])) elements = now;
            return elements;
          },
        };
      }, [point]);
      return useSyncExternalStore(store.subscribe, store.read);
    },

    usePreference: (id) => {
      const onChange = useCallback((changed: () => void) => disposerOf(preferences.onChange(changed)), []);
      return useSyncExternalStore(onChange, () => preferences.get(id));
    },
  };
}

function disposerOf(disposable: Disposable): () => void {
  return () => void disposable.dispose();
}

/**
 * Registers the listener with every host, since the broadcaster may be in any of them. Returns the function that
 * unregisters it.
 */
function subscribe(
  { kernel, audience, registry }: Tuner,
  scope: Scope,
  point: string,
  latest: boolean,
  listener: { current: object },
): () => void {
  const { run, id: bundle } = scope.owner;
  const id = `view-${performance.timeOrigin}-${++subscriptions}`;
  const subscription: Subscription = { id, host: 'window', run, bundle, point, latest };
  const newest = new Proxy(
    // The proxy's target inherits from the listener only so that the listener's methods can be listed.
    Object.create(listener.current) as object,
    {
      get: (_target, name) => {
        const member: unknown = Reflect.get(listener.current, name);
        return typeof member === 'function' ? member.bind(listener.current) : member;
      },
    },
  );
  registry.warnIfAbsent(point, scope, 'listens to');
  audience.add(subscription, newest);
  kernel.subscribe(subscription).catch(ignore);
  const release = (): void => {
    audience.remove(subscription.id);
    kernel.unsubscribe(id).catch(ignore);
  };
  const disown = scope.own({ kind: 'subscription', name: point, release });
  return () => {
    disown();
    release();
  };
}

/** Reads again after each change, but never twice at once. Gives the function that stops it. */
function follow<Value>(scope: Scope, source: Live<Value>, show: (value: Value) => void): () => void {
  let state: 'idle' | 'reading' | 'outdated' | 'ended' = 'idle';
  const read = async (): Promise<void> => {
    if (state === 'ended') return;
    const wasIdle = state === 'idle';
    state = wasIdle ? 'reading' : 'outdated';
    if (!wasIdle) return;
    const result = await source.read().then(
      (value) => ({ value }),
      (error: unknown) => scope.blame('A view could not read what it shows', error),
    );
    const after: string = state;
    if (after === 'ended') return;
    state = 'idle';
    if (result) show(result.value);
    if (after === 'outdated') await read();
  };
  const subscription = source.onChange(() => void read());
  void read();
  return () => {
    state = 'ended';
    void subscription.dispose();
  };
}
