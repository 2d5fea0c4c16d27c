import type { Theme } from '../../protocol/shell';
import type { Readable } from '../model/cell';

/** Keeps a window's `data-theme` in step with the preference and the system, until `signal` aborts. */
export function paintTheme(document: Document, theme: Readable<Theme>, signal: AbortSignal): void {
  const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
  const paint = (): void => {
    const system = systemIsDark.matches ? 'dark' : 'light';
    document.documentElement.dataset.theme = theme.get() === 'system' ? system : theme.get();
  };
  systemIsDark.addEventListener('change', paint, { signal });
  signal.addEventListener('abort', theme.subscribe(paint));
  paint();
}
