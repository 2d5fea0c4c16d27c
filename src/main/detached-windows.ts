import { randomUUID } from 'node:crypto';
import { BrowserWindow, type BrowserWindowConstructorOptions, type HandlerDetails } from 'electron';
import type { Remote } from '../api';
import { type Bounds, MAIN_WINDOW, type WindowEvents, type WindowServices } from '../protocol/windows';
import { ignore } from '../util/async';
import { KeyClaims } from './claimed-keys';
import { placeOnScreen } from './desktop/bounds';
import { offerTextMenu } from './desktop/text-menu';
import type { Policy } from './policy';

interface Dependencies {
  readonly main: BrowserWindow;
  readonly shell: Remote<WindowEvents>;
  readonly policy: Pick<Policy, 'enforce' | 'permitOpening'>;
  readonly icon: string | undefined;
}

interface Permit {
  readonly id: string;
  readonly bounds: Bounds | undefined;
  readonly takesFocus: boolean;
}

/** A window without a place of its own opens this far inside the one that the user is in, in pixels. */
const OFFSET = 60;
const DEFAULT_SIZE = { width: 800, height: 600 };

/** The windows beside the main one. They share its page's process and its JavaScript, and end with that page. */
export class DetachedWindows {
  private readonly permits = new Map<string, Permit>();
  /** The open windows, by the names that they were opened with. The permits have the same keys. */
  private readonly open = new Map<string, { readonly id: string; readonly window: BrowserWindow }>();
  private readonly keys: KeyClaims;
  private isLeaving = false;

  readonly services: WindowServices = {
    permitWindow: async (id, bounds, takesFocus) => {
      const name = randomUUID();
      this.permits.set(name, { id, bounds, takesFocus });
      return name;
    },
    destroyWindow: async (name) => this.destroy(name),
    raiseWindow: async (id) => {
      const window = this.find(id);
      if (!window || window.isFocused() || !BrowserWindow.getFocusedWindow()) return;
      if (window.isMinimized()) window.restore();
      window.focus();
    },
    setWindowTitle: async (id, title) => this.find(id)?.setTitle(title),
    claimKeys: async (id, keys) => this.keys.claim(id, keys),
  };

  constructor(private readonly deps: Dependencies) {
    const { webContents } = deps.main;
    this.keys = new KeyClaims(deps.shell);
    this.keys.watch(MAIN_WINDOW, webContents);
    deps.policy.permitOpening((details) => this.optionsFor(details));
    webContents.on('did-create-window', (window, { frameName }) => this.adopt(window, frameName));
    webContents.on('did-navigate', () => this.destroyAll()).on('render-process-gone', () => this.destroyAll());
  }

  /** The window that the user is in. */
  get current(): BrowserWindow {
    return [...this.open.values()].find(({ window }) => window.isFocused())?.window ?? this.deps.main;
  }

  /** For quitting. The windows go out of sight, and stay until their views have been stopped. */
  leave(): void {
    this.isLeaving = true;
    for (const { window } of this.open.values()) window.hide();
  }

  private find(id: string): BrowserWindow | undefined {
    return id === MAIN_WINDOW ? this.deps.main : [...this.open.values()].findLast((each) => each.id === id)?.window;
  }

  /** The page is not told, so the windows stay in its layout, and come back with the next page. */
  private destroyAll(): void {
    this.permits.clear();
    this.keys.clear();
    for (const name of this.open.keys()) this.destroy(name);
  }

  private destroy(name: string): void {
    const window = this.open.get(name)?.window;
    this.open.delete(name);
    window?.destroy();
  }

  private optionsFor({ url, frameName }: HandlerDetails): BrowserWindowConstructorOptions | undefined {
    const permit = this.permits.get(frameName);
    if (!permit || url !== 'about:blank') return undefined;
    const { main, icon } = this.deps;
    const { x, y } = this.current.getBounds();
    return {
      ...placeOnScreen(permit.bounds ?? { x: x + OFFSET, y: y + OFFSET, ...DEFAULT_SIZE }),
      icon,
      title: main.getTitle(),
      backgroundColor: main.getBackgroundColor(),
      show: permit.takesFocus,
    };
  }

  private adopt(window: BrowserWindow, name: string): void {
    const { main, shell, policy } = this.deps;
    const permit = this.permits.get(name);
    if (!permit) return window.destroy();
    const { id, takesFocus } = permit;
    this.permits.delete(name);
    this.open.set(name, { id, window });
    policy.enforce(window.webContents);
    offerTextMenu(window);
    this.keys.watch(id, window.webContents);
    window.webContents.setBackgroundThrottling(false);
    // The native menu reloads the window that has the focus, and this one has no page of its own.
    window.webContents.reload = () => main.webContents.reload();
    if (!takesFocus) window.showInactive();
    const noteBounds = (): void => {
      if (!window.isMinimized() && !window.isFullScreen()) shell.noteWindowBounds(id, window.getBounds()).catch(ignore);
    };
    window.on('move', noteBounds).on('resize', noteBounds);
    noteBounds();
    window.on('close', (event) => {
      if (this.isLeaving) return void this.open.delete(name);
      event.preventDefault();
      shell.closeWindow(id).catch(ignore);
    });
    // A bundle's code can close its window without asking.
    window.on('closed', () => {
      if (this.open.delete(name)) shell.closeWindow(id).catch(ignore);
    });
  }
}
