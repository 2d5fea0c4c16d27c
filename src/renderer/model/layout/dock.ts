import {
  type Area,
  type Arrangement,
  type DockWindow,
  isEditorTab,
  type Layout,
  stacksOf,
  viewsOf,
} from '../../../protocol/layout';
import { type Bounds, MAIN_WINDOW } from '../../../protocol/windows';
import { Emitter } from '../../../util/emitter';
import { Cell, type Readable } from '../cell';
import { insert, type Placement, placeOf, type Side, tidy } from './arrange';
import { activate, moveActive, stackOf, without, uncover } from './arrangement';
import { amongEditors, besideEditors, type OpenEditors, placeEditors } from './editor-area';

/** What only the window that draws a dock can do. It is meant for the window that the user is in. */
export type DockRequest =
  | { readonly kind: 'focus' }
  | { readonly kind: 'resize'; readonly dimension: 'width' | 'height'; readonly steps: number };

/** In the largest stack. */
const ANYWHERE: Placement = { relatives: [], relationship: 'stack', ratio: 1 };
const EMPTY: DockWindow = { id: MAIN_WINDOW, maximised: false };

/** Which tab is where, in every window. It knows nothing of bundles, and nothing else changes this state. */
export class Dock {
  private readonly state = {
    windows: new Cell<readonly DockWindow[]>([EMPTY]),
    current: new Cell(MAIN_WINDOW),
    active: new Cell<string | undefined>(undefined),
    names: new Cell<Layout['names']>({}),
  };
  /** The main window comes first. */
  readonly windows: Readable<readonly DockWindow[]> = this.state.windows;
  /** The id of the window that the user is in. */
  readonly current: Readable<string> = this.state.current;
  /** The active tab of that window. */
  readonly active: Readable<string | undefined> = this.state.active;
  /** What the open tabs are called. */
  readonly names: Readable<Layout['names']> = this.state.names;
  readonly requested = new Emitter<DockRequest>();
  readonly viewClosed = new Emitter<string>();
  /** Where each closed view was, the latest last. */
  private readonly places = new Map<string, Placement>();
  /** Where each tab of a further window was in the main one. */
  private readonly homes = new Map<string, Placement | undefined>();
  private editors: OpenEditors = { tabs: [], keepsArea: false };
  /** The open tabs that have been active, the latest first. */
  private used: readonly string[] = [];

  /** The open tabs of all windows. */
  get tabs(): string[] {
    return this.windows.get().flatMap(({ root }) => viewsOf(root));
  }

  /** The views that have been closed since the perspective was entered, the latest last. */
  get closed(): string[] {
    return [...this.places.keys()].filter((tab) => !this.isOpen(tab));
  }

  isOpen(tab: string): boolean {
    return this.windowOf(tab) !== undefined;
  }

  windowOf(tab: string | undefined): DockWindow | undefined {
    return this.windows.get().find(({ root }) => stackOf(root, tab));
  }

  find(window: string): DockWindow | undefined {
    return this.windows.get().find(({ id }) => id === window);
  }

  /** The window's editor that was active last, even if a view covers it. If none has been active, one in front is preferred. */
  latestEditorIn(window: string): string | undefined {
    const root = this.find(window)?.root;
    const editors = new Set(viewsOf(root).filter(isEditorTab));
    return [...this.used, ...stacksOf(root).map(({ front }) => front), ...editors].find((tab) => editors.has(tab));
  }

  read(): Omit<Layout, 'met'> {
    const { root, active, maximised } = this.main;
    const known = this.names.get();
    const names = Object.fromEntries(this.tabs.map((tab) => [tab, known[tab] ?? tab]));
    const windows = this.windows.get().slice(1);
    return { root, active, maximised, names, ...(windows.length > 0 && { windows }) };
  }

  /**
   * Replaces all that is shown. With `keepsArea`, the main window keeps an empty editor area while it has no editors.
   */
  load({ root, active, maximised, names, windows = [] }: Omit<Layout, 'met'>, keepsArea: boolean): void {
    this.editors = { ...this.editors, keepsArea };
    this.state.names.set({ ...this.names.get(), ...names });
    this.commit([{ id: MAIN_WINDOW, root, active, maximised }, ...windows]);
  }

  forgetClosed(): void {
    this.places.clear();
  }

  /** Takes over what the user has made of a window with the pointer. */
  rearrange(window: string, arrangement: Arrangement): void {
    const shown = this.find(window);
    if (shown) this.change({ ...shown, ...arrangement });
  }

  /** Brings a view to the front, and opens it first if need be: where it was closed, or else at `placement`. */
  show(tab: string, name: string, placement: Placement, takesFocus = true): void {
    const wasActive = this.active.get();
    const bringUp = takesFocus ? activate : uncover;
    if (!this.isOpen(tab)) {
      const place = this.places.get(tab) ?? placement;
      // A view opens in a further window only if it was closed there.
      const shown = this.windowOf(this.places.get(tab)?.relatives[0]) ?? this.main;
      const root = insert(shown.root, tab, besideEditors(place, shown.root));
      this.state.names.set({ ...this.names.get(), [tab]: name });
      this.change(bringUp({ ...shown, root, maximised: false }, tab));
    }
    const shown = this.windowOf(tab);
    if (shown && !takesFocus) this.change(uncover(shown, tab));
    // A tab that has covered the active one cannot leave the keyboard there.
    if (takesFocus || (this.active.get() === tab && wasActive !== tab)) this.reveal(tab);
  }

  /** Brings an open tab to the front, and gives it the keyboard. */
  reveal(tab: string): void {
    const shown = this.windowOf(tab);
    if (!shown) return;
    this.change(activate(shown, tab), shown.id);
    this.focus();
  }

  /** Shows exactly these editors, in every layout from now on. */
  showEditors(tabs: readonly string[]): void {
    this.editors = { ...this.editors, tabs };
    this.commit(this.windows.get());
  }

  /** Notes that the user has gone to a window. */
  enter(window: string): void {
    if (window !== this.current.get() && this.find(window)) this.commit(this.windows.get(), window);
  }

  noteBounds(window: string, bounds: Bounds): void {
    const shown = this.find(window);
    if (shown) this.change({ ...shown, bounds });
  }

  /** Moves an open tab into a new window. */
  detach(tab: string, bounds?: Bounds): void {
    if (!this.isOpen(tab)) return;
    const added = { id: crypto.randomUUID(), maximised: false, bounds };
    this.commit(this.transfer([...this.windows.get(), added], tab, added.id), added.id);
  }

  /** Moves an open tab into another window. Without a placement, it goes where it was in the main window. */
  moveTo(tab: string, window: string, placement?: Placement): void {
    if (!this.find(window) || (this.windowOf(tab)?.id ?? window) === window) return;
    this.commit(this.transfer(this.windows.get(), tab, window, placement), window);
    this.focus();
  }

  /** Its tabs go back to the main window, so nothing is closed. */
  closeWindow(window: string): void {
    const shown = window === MAIN_WINDOW ? undefined : this.find(window);
    if (!shown) return;
    const tabs = viewsOf(shown.root);
    const [main = EMPTY, ...rest] = tabs.reduce((all, tab) => this.transfer(all, tab, MAIN_WINDOW), this.windows.get());
    this.commit([activate(main, shown.active ?? ''), ...rest], MAIN_WINDOW);
    this.focus();
  }

  rename(names: Layout['names']): void {
    if (JSON.stringify(names) !== JSON.stringify(this.names.get())) this.state.names.set(names);
  }

  /** Removes a tab without asking about unsaved changes. `Parts.close` asks. */
  remove(tab: string): void {
    const shown = this.windowOf(tab);
    if (shown) this.change(without(shown, tab, this.used));
  }

  toggleMaximised(): void {
    const { here } = this;
    this.change({ ...here, maximised: !here.maximised });
  }

  move(side: Side): void {
    this.change(moveActive(this.here, side));
    this.focus();
  }

  resize(dimension: 'width' | 'height', steps: number): void {
    this.requested.emit({ kind: 'resize', dimension, steps });
  }

  cycleTabs(step: 1 | -1): void {
    const { root, active = '' } = this.here;
    const tabs = stackOf(root, active)?.views ?? [];
    const next = tabs.at((tabs.indexOf(active) + step) % tabs.length);
    if (next !== undefined) this.reveal(next);
  }

  /** Puts the keyboard into the active tab, unless it is there already. */
  focus(): void {
    this.requested.emit({ kind: 'focus' });
  }

  private get main(): DockWindow {
    return this.find(MAIN_WINDOW) ?? EMPTY;
  }

  private get here(): DockWindow {
    return this.find(this.current.get()) ?? this.main;
  }

  private homeOf(tab: string, root: Area | undefined): Placement {
    if (isEditorTab(tab)) return amongEditors(root, this.used);
    return besideEditors(this.homes.get(tab) ?? ANYWHERE, root);
  }

  private transfer(windows: readonly DockWindow[], tab: string, to: string, wish?: Placement): readonly DockWindow[] {
    const isEditor = isEditorTab(tab);
    return windows.map((shown) => {
      if (shown.id === to) {
        const root = insert(shown.root, tab, wish ?? this.homeOf(tab, shown.root));
        return activate({ ...shown, root, maximised: false }, tab);
      }
      if (shown.id !== MAIN_WINDOW || !stackOf(shown.root, tab)) return without(shown, tab, this.used);
      this.homes.set(tab, placeOf(shown.root, tab));
      // An editor is left for `placeEditors` to take out of the main window, since the empty editor area may have to
      // replace it.
      return isEditor ? shown : without(shown, tab, this.used);
    });
  }

  private change(changed: DockWindow, current?: string): void {
    const windows = this.windows.get().map((shown) => (shown.id === changed.id ? changed : shown));
    this.commit(windows, current);
  }

  private commit(given: readonly DockWindow[], wanted = this.current.get()): void {
    const { state } = this;
    const before = this.windows.get();
    const windows = placeEditors(given, this.editors, { used: this.used, current: wanted })
      .map(normalise)
      .filter(({ id, root }) => root || id === MAIN_WINDOW);
    const open = new Set(windows.flatMap(({ root }) => viewsOf(root)));
    for (const { root } of before) {
      for (const tab of viewsOf(root).filter((each) => !open.has(each) && !isEditorTab(each))) {
        const place = placeOf(root, tab);
        this.places.delete(tab);
        if (place) this.places.set(tab, place);
        this.viewClosed.emit(tab);
      }
    }
    for (const tab of this.homes.keys()) if (!open.has(tab)) this.homes.delete(tab);
    const { id, active } = windows.find((shown) => shown.id === wanted) ?? windows[0] ?? EMPTY;
    this.used = [...new Set([active ?? '', ...this.used])].filter((tab) => open.has(tab));
    if (JSON.stringify(windows) !== JSON.stringify(before)) state.windows.set(windows);
    state.current.set(id);
    state.active.set(this.here.active);
  }
}

/** The active tab is always one that is in front. */
function normalise(shown: DockWindow): DockWindow {
  const root = tidy(shown.root);
  const active = (stackOf(root, shown.active) ?? stacksOf(root)[0])?.front;
  return { ...shown, root, active, maximised: shown.maximised && active !== undefined };
}
