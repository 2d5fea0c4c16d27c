import type { Preferences } from '../../api';
import { THEME_PREFERENCE } from '../../protocol/product';
import type { Desktop, Theme } from '../../protocol/shell';
import { Cell, type Readable } from './cell';

/** Follows the preference, and keeps the native colours in step with it. */
export function followTheme(preferences: Preferences, desktop: Pick<Desktop, 'setTheme'>): Readable<Theme> {
  const chosen = new Cell(preferences.get<Theme>(THEME_PREFERENCE));
  const apply = (): void => void desktop.setTheme(chosen.get());
  preferences.onChange((id) => id === THEME_PREFERENCE && chosen.set(preferences.get<Theme>(id)));
  chosen.subscribe(apply);
  apply();
  return chosen;
}
