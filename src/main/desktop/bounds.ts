import { join } from 'node:path';
import { type BrowserWindow, type BrowserWindowConstructorOptions, screen } from 'electron';
import { type Bounds, isBounds } from '../../protocol/windows';
import { isBoolean, optional, shaped } from '../../util/guards';
import type { StoreFormat } from '../../kernel/stores/store';
import { LazyStore } from './lazy-store';

interface WindowState {
  /** Where the window is while it is not maximised. */
  readonly bounds?: Bounds;
  readonly maximised: boolean;
}

export interface RestoredBounds {
  readonly options: BrowserWindowConstructorOptions;
  /** Maximises the window if it was so, and from now on stores where it is. */
  track(window: BrowserWindow): void;
}

const DEFAULT_SIZE = { width: 1280, height: 800 };
const MINIMUM = { minWidth: 480, minHeight: 320 };

const FORMAT: StoreFormat<WindowState> = {
  version: 1,
  initial: { maximised: false },
  isValid: shaped({
    bounds: optional(isBounds),
    maximised: isBoolean,
  }),
};

/** Call it once the app is ready. */
export function restoreBounds(dataFolder: string, report: (message: string) => void): RestoredBounds {
  const store = new LazyStore(join(dataFolder, 'window.json'), FORMAT, report);
  const { bounds = centred(), maximised } = store.value;
  return {
    options: placeOnScreen(bounds),
    track: (window) => {
      if (maximised) window.maximize();
      const save = (): void => {
        if (!window.isVisible() || window.isMinimized() || window.isFullScreen()) return;
        store.set({ bounds: window.getNormalBounds(), maximised: window.isMaximized() });
      };
      window.on('resize', save).on('move', save).on('maximize', save).on('unmaximize', save).on('close', save);
    },
  };
}

/** A window whose screen has gone comes back on the nearest one. */
export function placeOnScreen(bounds: Bounds): BrowserWindowConstructorOptions {
  return { ...fitInto(screen.getDisplayMatching(bounds).workArea, bounds), ...MINIMUM };
}

function centred(): Bounds {
  const { x, y, width, height } = screen.getPrimaryDisplay().workArea;
  return {
    x: x + Math.round((width - DEFAULT_SIZE.width) / 2),
    y: y + Math.round((height - DEFAULT_SIZE.height) / 2),
    ...DEFAULT_SIZE,
  };
}

/** Resizes and moves `bounds` as little as will put all of it inside `area`. */
function fitInto(area: Bounds, bounds: Bounds): Bounds {
  const width = Math.max(MINIMUM.minWidth, Math.min(bounds.width, area.width));
  const height = Math.max(MINIMUM.minHeight, Math.min(bounds.height, area.height));
  return {
    x: Math.max(area.x, Math.min(bounds.x, area.x + area.width - width)),
    y: Math.max(area.y, Math.min(bounds.y, area.y + area.height - height)),
    width,
    height,
  };
}
