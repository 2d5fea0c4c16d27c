import { useContext, useLayoutEffect, useRef, useSyncExternalStore } from 'react';
import type { Hooks } from '../../host/api-types';
import { isString, optional, shaped } from '../../util/guards';
import { isKey } from './is-key';
import { PartContext } from './part';
import { partStates } from './part-states';

const isSelection = optional(shaped({ kind: isString, items: Array.isArray }));
const subscribe = (listener: () => void): (() => void) => partStates.changed.on(listener);

/** The part of one bundle's `penumbra-rcp/react` that concerns the selection, commands and keys. */
export function createCommandHooks(
  bundle: string,
): Pick<Hooks, 'useSelection' | 'usePublishSelection' | 'useCommand' | 'isKey'> {
  return {
    isKey,

    useSelection: () => useSyncExternalStore(subscribe, partStates.getFollowed) as never,

    usePublishSelection: (selection) => {
      if (!isSelection(selection)) throw new TypeError('A selection is { kind: string, items: array }, or undefined');
      const tab = useTab('usePublishSelection');
      useLayoutEffect(() => partStates.publish(tab, selection));
      useLayoutEffect(() => () => partStates.withdraw(tab), [tab]);
    },

    useCommand: (command, run, { enabled = true, checked } = {}) => {
      if (typeof run !== 'function') throw new TypeError('useCommand() needs the id of a command and a function');
      const tab = useTab('useCommand');
      const latest = useRef(run);
      useLayoutEffect(() => void (latest.current = run));
      useLayoutEffect(
        () =>
          partStates.handle(tab, { command, bundle, enabled, checked, run: (given) => latest.current(given as never) }),
        [tab, command, enabled, checked],
      );
    },
  };
}

function useTab(hook: string): string {
  const part = useContext(PartContext);
  if (!part) throw new Error(`${hook}() belongs in a view or an editor`);
  return part.tab;
}
