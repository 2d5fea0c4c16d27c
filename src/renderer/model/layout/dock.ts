import { type Arrangement, isEditorTab, type Layout, stacksOf, viewsOf } from '../../../protocol/layout';
import { Emitter } from '../../../util/emitter';
import { Cell, type Readable } from '../cell';
import { insert, type Placement, placeOf, type Side, tidy } from './arrange';
import { activate, moveActive, stackOf, without } from './arrangement';
import { besideEditors, fitEditors, isInEditorArea } from './editor-area';

export const MAIN_WINDOW = 'main';

/** What one top-level window shows. */
export interface DockWindow extends Arrangement {
  readonly id: string;
}

/** What only the window that draws a dock can do. It is meant for the window that the user is in. */
export type DockRequest =
  | { readonly kind: 'focus' }
  | { readonly kind: 'resize'; readonly dimension: 'width' | 'height'; readonly steps: number };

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
  /** Where each closed view was, the latest last. */
  private readonly places = new Map<string, Placement>();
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

  read(): Omit<Layout, 'met'> {
    const { root, active, maximised } = this.main;
    const names = this.names.get();
    return { root, active, maximised, names: Object.fromEntries(this.tabs.map((tab) => [tab, names[tab] ?? tab])) };
  }

  /** Replaces all that is shown. */
  load({ root, active, maximised, names }: Omit<Layout, 'met'>): void {
    this.state.names.set({ ...this.names.get(), ...names });
    this.commit([{ id: MAIN_WINDOW, root, active, maximised }]);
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
  show(tab: string, name: string, placement: Placement): void {
    if (!this.isOpen(tab)) {
      const place = this.places.get(tab) ?? placement;
      const shown = this.windowOf(place.relatives[0]) ?? this.main;
      const root = insert(shown.root, tab, besideEditors(place, shown.root));
      this.state.names.set({ ...this.names.get(), [tab]: name });
      this.change(activate({ ...shown, root, maximised: false }, tab));
    }
    this.reveal(tab);
  }

  /** Brings an open tab to the front, and gives it the keyboard. */
  reveal(tab: string): void {
    const shown = this.windowOf(tab);
    if (!shown) return;
    this.change(activate(shown, tab), shown.id);
    this.focus();
  }

  /** Shows exactly these editors. New ones go behind the one that was active last. */
  showEditors(tabs: readonly string[], keepsArea: boolean): void {
    const { main, used } = this;
    const wanted = new Set(tabs);
    const gone = viewsOf(main.root).filter((tab) => isEditorTab(tab) && !wanted.has(tab));
    // The last editor stays until the editor area, or another editor, has taken its place.
    const hasSurvivor = viewsOf(main.root).some((tab) => wanted.has(tab));
    const rest = hasSurvivor || !(keepsArea || tabs.length > 0) ? this.withoutEach(main, gone) : main;
    const root = fitEditors(rest.root, tabs, keepsArea, used);
    const open = viewsOf(root);
    const active = open.find((tab) => tab === rest.active) ?? open.find(isInEditorArea);
    this.change({ ...rest, root, active, maximised: rest.maximised && active === rest.active });
  }

  rename(names: Layout['names']): void {
    if (JSON.stringify(names) !== JSON.stringify(this.names.get())) this.state.names.set(names);
  }

  /** Asks nothing. `Parts.close` does. */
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

  private withoutEach(shown: DockWindow, tabs: readonly string[]): DockWindow {
    return tabs.reduce((rest, tab) => without(rest, tab, this.used), shown);
  }

  private change(changed: DockWindow, current?: string): void {
    const windows = this.windows.get().map((shown) => (shown.id === changed.id ? changed : shown));
    this.commit(windows, current);
  }

  private commit(given: readonly DockWindow[], wanted = this.current.get()): void {
    const { state } = this;
    const before = this.windows.get();
    const windows = given.map(normalise);
    const open = new Set(windows.flatMap(({ root }) => viewsOf(root)));
    for (const { root } of before) {
      for (const tab of viewsOf(root).filter((each) => !open.has(each) && !isEditorTab(each))) {
        const place = placeOf(root, tab);
        this.places.delete(tab);
        if (place) this.places.set(tab, place);
      }
    }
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
