import { WORKBENCH } from '../../protocol';
import type { Theme } from '../../protocol/shell';
import type { WorkbenchContext } from '../context';
import { Cell } from './cell';

export const THEME_PREFERENCE = `${WORKBENCH}.theme`;

/** Keeps the page's `data-theme` and the native colours in step with the preference and the system. */
export function followTheme({ api: { preferences }, desktop }: WorkbenchContext): Cell<Theme> {
  const chosen = new Cell(preferences.get<Theme>(THEME_PREFERENCE));
  const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
  const paint = (): void => {
    const system = systemIsDark.matches ? 'dark' : 'light';
    document.documentElement.dataset.theme = chosen.get() === 'system' ? system : chosen.get();
  };
  const apply = (): void => {
    paint();
    void desktop.setTheme(chosen.get());
  };
  preferences.onChange((id) => id === THEME_PREFERENCE && chosen.set(preferences.get<Theme>(id)));
  systemIsDark.addEventListener('change', paint);
  chosen.subscribe(apply);
  apply();
  return chosen;
}
