import { join } from 'node:path';
import type { ViewStates } from '../../protocol/layout';
import type { Desktop } from '../../protocol/shell';
import { isString, tableOf } from '../../util/guards';
import { LazyStore } from './lazy-store';

const FORMAT = { version: 1, initial: {}, isValid: tableOf(tableOf(isString)) };

type Service = Pick<Desktop, 'saveViewState' | 'dropViewState'> & { read(): ViewStates };

/** The values of `useViewState`. */
export function createViewStates(dataFolder: string, report: (message: string) => void): Service {
  const store = new LazyStore<ViewStates>(join(dataFolder, 'views.json'), FORMAT, report);
  const set = (tab: string, values: ViewStates[string]): void => {
    const others = without(store.value, tab);
    store.set(Object.keys(values).length > 0 ? { ...others, [tab]: values } : others);
  };
  return {
    read: () => store.value,
    saveViewState: async (tab, key, json) => {
      const values = store.value[tab] ?? {};
      set(tab, json === undefined ? without(values, key) : { ...values, [key]: json });
    },
    dropViewState: async (tab) => set(tab, {}),
  };
}

function without<Value>(table: Readonly<Record<string, Value>>, key: string): Record<string, Value> {
  return Object.fromEntries(Object.entries(table).filter(([name]) => name !== key));
}
