import type { DockviewApi, DockviewGroupPanel, IDockviewPanel } from 'dockview-react';
import { Emitter } from '../../../util/emitter';
import { type Area, isEditorTab, type Layout, viewsOf } from '../../../protocol/layout';
import { besideEditors } from '../editors/area';
import { focusPanel } from '../focus';
import { bringToFront, changeStack, insert, type Placement, placeOf, remove, type Side, tidy } from './arrange';
import { fromGrid, toGrid, VIEW_COMPONENT } from './grid';

/** The part of a layout that is on screen. */
export type Arrangement = Omit<Layout, 'met'>;

const EDGE_RATIO = 0.3;
/** In pixels. */
const RESIZE_STEP = 40;
const REACH = 4;

/** The open views, and what can be done to them. It knows nothing of bundles. */
export class Dock {
  /** Fires after any change, a drag by the user included. */
  readonly changed = new Emitter();
  /** Fires at once when another tab becomes the active one, which may be amid a change. */
  readonly activated = new Emitter();
  /** Where each closed view was, the latest last. */
  readonly closed = new Map<string, Placement>();
  private settled?: Area;

  constructor(private readonly api: DockviewApi) {
    api.onDidLayoutChange(() => this.settle());
    api.onDidActivePanelChange(() => this.activated.emit());
    api.onDidMaximizedGroupChange(() => queueMicrotask(() => this.settle()));
  }

  get active(): IDockviewPanel | undefined {
    return this.api.activePanel;
  }

  get panels(): readonly IDockviewPanel[] {
    return this.api.panels;
  }

  read(): Arrangement {
    const { api } = this;
    return {
      root: this.readRoot(),
      active: api.activePanel?.id,
      maximised: api.hasMaximizedGroup(),
      names: Object.fromEntries(api.panels.map(({ id, title }) => [id, title ?? id])),
    };
  }

  /** Views that are open before and after keep their state, and the active one keeps the focus where it is. */
  load(arrangement: Arrangement): void {
    const { api } = this;
    const focused = document.activeElement;
    api.fromJSON(toGrid(arrangement, api), { reuseExistingPanels: true });
    if (arrangement.maximised) api.activePanel?.api.maximize();
    const isInActiveView = focused instanceof HTMLElement && this.active?.view.content.element.contains(focused);
    if (isInActiveView) focused.focus({ preventScroll: true });
    else if (document.activeElement === document.body) this.focus();
    this.settled = tidy(arrangement.root);
    this.settle();
  }

  isOpen(id: string): boolean {
    return this.api.getPanel(id) !== undefined;
  }

  /** Brings a view to the front, and opens it first if need be: where it was closed, or else at `placement`. */
  show(id: string, name: string, placement: Placement): void {
    if (!this.isOpen(id)) {
      const { root, names } = this.read();
      this.activate(insert(root, id, besideEditors(this.closed.get(id) ?? placement, root)), id, {
        ...names,
        [id]: name,
      });
    }
    this.reveal(id);
  }

  /** Brings an open tab to the front, and gives it the keyboard. */
  reveal(id: string): void {
    const panel = this.api.getPanel(id);
    if (!panel) return;
    if (!panel.api.isMaximized()) this.api.exitMaximizedGroup();
    if (!panel.api.isActive) panel.api.setActive();
    this.focus();
  }

  /** Adds a tab behind the others of `neighbour`'s stack, and moves nothing else. */
  addBeside(id: string, neighbour: string): void {
    const referencePanel = this.api.getPanel(neighbour);
    if (referencePanel)
      this.api.addPanel({ id, component: VIEW_COMPONENT, position: { referencePanel }, inactive: true });
  }

  rename(id: string, name: string): void {
    const panel = this.api.getPanel(id);
    if (panel && panel.title !== name) panel.api.setTitle(name);
  }

  /** Asks nothing. `Parts.close` does. */
  remove(id: string): void {
    this.api.getPanel(id)?.api.close();
  }

  toggleMaximised(): void {
    if (this.api.hasMaximizedGroup()) this.api.exitMaximizedGroup();
    else this.active?.api.maximize();
  }

  /** Splits the active view off its stack. A view that is alone joins its neighbour, or takes the window's edge. */
  move(side: Side): void {
    const { active, api } = this;
    if (!active || api.panels.length === 1) return;
    api.exitMaximizedGroup();
    const { root, names } = this.read();
    const rest = remove(root, active.id);
    const companions = active.group.panels.filter((panel) => panel !== active).map(({ id }) => id);
    const neighbour = neighbourOf(active.group, side, api.groups)?.activePanel;
    let placement: Placement = { relatives: viewsOf(rest), relationship: side, ratio: EDGE_RATIO };
    if (companions.length > 0) placement = { relatives: companions, relationship: side, ratio: 0.5 };
    else if (neighbour) placement = { relatives: [neighbour.id], relationship: 'stack', ratio: 1 };
    this.activate(insert(rest, active.id, placement), active.id, names);
    this.focus();
  }

  resize(dimension: 'width' | 'height', steps: number): void {
    const group = this.active?.group;
    group?.api.setSize({ [dimension]: group[dimension] + steps * RESIZE_STEP });
  }

  cycleTabs(step: 1 | -1): void {
    const { active } = this;
    if (!active) return;
    const { panels } = active.group;
    panels.at((panels.indexOf(active) + step) % panels.length)?.api.setActive();
    this.focus();
  }

  /** Puts the keyboard into the active view, unless it is there already. */
  focus(): void {
    const content = this.active?.view.content.element;
    if (content && !content.contains(document.activeElement)) focusPanel(content.closest('[role=tabpanel]'));
  }

  private activate(root: Area | undefined, active: string, names: Arrangement['names']): void {
    this.load({ root: bringToFront(root, active), active, maximised: false, names });
  }

  private readRoot(): Area | undefined {
    const group = this.api.groups.find(({ api }) => api.isMaximized());
    if (!group) return fromGrid(this.api.toJSON());
    // Dockview would restore and maximise again to measure. Only the one stack can have changed.
    const views = group.panels.map(({ id }) => id);
    const front = group.activePanel?.id ?? '';
    return changeStack(this.settled, front, (stack) => ({ ...stack, views, front }));
  }

  private settle(): void {
    const before = this.settled;
    this.settled = this.readRoot();
    for (const id of viewsOf(before)) {
      const placement = this.isOpen(id) || isEditorTab(id) ? undefined : placeOf(before, id);
      this.closed.delete(id);
      if (placement) this.closed.set(id, placement);
    }
    this.changed.emit();
  }
}

/** The stack that touches `group` on that side, a little above or to the left of its middle. */
function neighbourOf(
  group: DockviewGroupPanel,
  side: Side,
  groups: readonly DockviewGroupPanel[],
): DockviewGroupPanel | undefined {
  const box = group.element.getBoundingClientRect();
  const beyond = box[side] + (side === 'left' || side === 'top' ? -REACH : REACH);
  const isSideways = side === 'left' || side === 'right';
  const x = isSideways ? beyond : box.left + box.width / 2 - REACH;
  const y = isSideways ? box.top + box.height / 2 - REACH : beyond;
  return groups.find(({ element }) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    return left <= x && x <= right && top <= y && y <= bottom;
  });
}
