/** The windows beside the main one. The page opens and fills them, and the main process gives them their frames. */
import {
  anyOf,
  type Guard,
  type Guards,
  isBoolean,
  isNumber,
  isString,
  listOf,
  oneOf,
  optional,
  shaped,
} from '../util/guards';

export const MAIN_WINDOW = 'main';

/** In the screen's pixels. */
export interface Bounds {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Single strokes, in the spelling of `keys.ts`. */
export type ClaimedKeys = readonly string[] | 'all';

export interface WindowServices {
  /**
   * Gives the name with which `window.open` may open a blank window, once. The page can open no other, and neither can a
   * page in a frame. Without `takesFocus`, the keyboard stays where it is.
   */
  permitWindow(id: string, bounds: Bounds | undefined, takesFocus: boolean): Promise<string>;
  /** Takes the name that the window was opened with, since a later window may have the same id. */
  destroyWindow(name: string): Promise<void>;
  /** Brings a window to the front, unless the user is in another application. */
  raiseWindow(id: string): Promise<void>;
  /** The main window ignores the title of its page, which any library may set. */
  setWindowTitle(id: string, title: string): Promise<void>;
  /**
   * From now on, these keys do not reach the window, and are sent to the page as `pressClaimedKey`. This is needed
   * because a page does not hear keys that are pressed inside its frames.
   */
  claimKeys(id: string, keys: ClaimedKeys): Promise<void>;
}

export interface WindowEvents {
  /** The user wants the window closed. It stays until the page has taken its tabs out and destroys it. */
  closeWindow(id: string): void;
  noteWindowBounds(id: string, bounds: Bounds): void;
  pressClaimedKey(id: string, meanings: readonly string[], isRepeat: boolean): void;
}

const isPixels: Guard = (value) => isNumber(value) && Number.isInteger(value) && Math.abs(value) < 1e6;

export const isBounds: Guard = shaped({ x: isPixels, y: isPixels, width: isPixels, height: isPixels });

export const windowGuards: Guards<WindowServices> = {
  permitWindow: [isString, optional(isBounds), isBoolean],
  destroyWindow: [isString],
  raiseWindow: [isString],
  setWindowTitle: [isString, isString],
  claimKeys: [isString, anyOf(listOf(isString), oneOf('all'))],
};
