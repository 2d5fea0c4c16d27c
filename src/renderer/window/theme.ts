import type { Theme } from '../../protocol/shell';
import type { Readable } from '../model/cell';

/** Keeps the main window's `data-theme` in step with the preference and the system. The other windows copy it. */
export function paintTheme(document: Document, theme: Readable<Theme>): void {
  const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
  const paint = (): void => {
    const system = systemIsDark.matches ? 'dark' : 'light';
    document.documentElement.dataset.theme = theme.get() === 'system' ? system : theme.get();
  };
  systemIsDark.addEventListener('change', paint);
  theme.subscribe(paint);
  paint();
}
