import { useLayoutEffect, useRef, useSyncExternalStore } from 'react';
import type { Hooks } from '../../host/api-types';
import { isString, optional, shaped } from '../../util/guards';
import type { Selections } from '../model/commands/selections';
import { isKey } from './is-key';
import { usePart } from './part';

const isSelection = optional(shaped({ kind: isString, items: Array.isArray }));

/** The part of one bundle's `penumbra-rcp/react` that concerns the selection, commands and keys. */
export function createCommandHooks(
  bundle: string,
  selections: Pick<Selections, 'changed' | 'getFollowed'>,
): Pick<Hooks, 'useSelection' | 'usePublishSelection' | 'useCommand' | 'isKey'> {
  const subscribe = (listener: () => void): (() => void) => selections.changed.on(listener);
  return {
    isKey,

    useSelection: () => useSyncExternalStore(subscribe, selections.getFollowed) as never,

    usePublishSelection: (selection) => {
      if (!isSelection(selection)) throw new TypeError('A selection is { kind: string, items: array }, or undefined');
      const part = usePart('usePublishSelection');
      useLayoutEffect(() => void part.publishSelection(selection));
      useLayoutEffect(() => () => part.withdrawSelection(), [part]);
    },

    useCommand: (command, run, { enabled = true, checked } = {}) => {
      if (typeof run !== 'function') throw new TypeError('useCommand() needs the id of a command and a function');
      const part = usePart('useCommand');
      const latest = useRef(run);
      useLayoutEffect(() => void (latest.current = run));
      useLayoutEffect(() => {
        return part.handle({ command, bundle, enabled, checked, run: (given) => latest.current(given as never) });
      }, [part, command, enabled, checked]);
    },
  };
}
