/** What the user has chosen, as it is stored in the data folder. */
import { join } from 'node:path';
import { oneOf, tableOf } from '../../util/guards';
import type { StoredPreferences } from '../../protocol';
import { isPreferenceValue } from '../../protocol/guards';
import { Store } from './store';

/** By bundle id. A `suspect` still runs: it was at work when the application ended, which may have been chance. */
export type Standings = Readonly<Record<string, 'disabled' | 'crashed' | 'suspect'>>;

export interface Settings {
  readonly preferences: Store<StoredPreferences>;
  readonly standings: Store<Standings>;
  /** By bundle id, where the user's choice differs from the manifest's. */
  readonly processes: Store<Readonly<Record<string, 'own' | 'main'>>>;
}

export function openSettings(dataFolder: string, report: (message: string) => void): Settings {
  const preferences = { version: 1, initial: {}, isValid: tableOf(isPreferenceValue) };
  const standings = { version: 1, initial: {}, isValid: tableOf(oneOf('disabled', 'crashed', 'suspect')) };
  const processes = { version: 1, initial: {}, isValid: tableOf(oneOf('own', 'main')) };
  return {
    preferences: new Store(join(dataFolder, 'preferences.json'), preferences, report),
    standings: new Store(join(dataFolder, 'bundles.json'), standings, report),
    processes: new Store(join(dataFolder, 'processes.json'), processes, report),
  };
}

/** Sets one entry of a stored table, or takes it out. */
export function setEntry<Value>(store: Store<Readonly<Record<string, Value>>>, key: string, value?: Value): void {
  store.update((table) => {
    const { [key]: _replaced, ...others } = table;
    return value === undefined ? others : { ...others, [key]: value };
  });
}
