import type { DockviewApi } from 'dockview-react';
import { type Area, type Arrangement, stacksOf, viewsOf } from '../../../protocol/layout';
import { changeStack, remove } from '../../model/layout/arrange';
import type { Dock, DockRequest } from '../../model/layout/dock';
import { focusPanel } from '../focus';
import type { OwnWindow } from '../provided';
import { fromGrid, toGrid, VIEW_COMPONENT } from './grid';

/** In pixels. */
const RESIZE_STEP = 40;

/**
 * Makes one window's dockview show what the model says, and tells the model what the pointer has changed. However many
 * changes the running code makes, they are drawn once.
 */
export class DockPresenter {
  private readonly stops: readonly (() => void)[];
  /** The tree as it was last drawn or reported. */
  private shown?: Area;
  private isDue = false;

  constructor(
    private readonly api: DockviewApi,
    private readonly dock: Dock,
    private readonly window: OwnWindow,
  ) {
    const reports = [
      api.onDidLayoutChange(() => this.report()),
      api.onDidMaximizedGroupChange(() => queueMicrotask(() => this.report())),
    ];
    this.stops = [
      ...reports.map((subscription) => () => subscription.dispose()),
      dock.windows.subscribe(() => this.schedule()),
      dock.names.subscribe(() => this.schedule()),
      dock.requested.on((request) => dock.current.get() === window.id && this.obey(request)),
    ];
    this.schedule();
  }

  dispose(): void {
    this.isDue = false;
    for (const stop of this.stops) stop();
  }

  private schedule(): void {
    if (!this.isDue) queueMicrotask(() => this.draw());
    this.isDue = true;
  }

  private obey(request: DockRequest): void {
    this.draw();
    if (request.kind === 'focus') return this.focus();
    const group = this.api.activeGroup;
    group?.api.setSize({ [request.dimension]: group[request.dimension] + request.steps * RESIZE_STEP });
  }

  private focus(): void {
    const content = this.api.activePanel?.view.content.element;
    if (!content || content.contains(this.window.document.activeElement)) return;
    focusPanel(content.closest('[role=tabpanel]'));
  }

  /** Tells the model what dockview shows. If a redraw is due, the model has newer state, so nothing is reported. */
  private report(): void {
    if (this.isDue) return;
    const { api } = this;
    this.shown = this.readRoot();
    const arrangement = { root: this.shown, active: api.activePanel?.id, maximised: api.hasMaximizedGroup() };
    this.dock.rearrange(this.window.id, arrangement);
  }

  private readRoot(): Area | undefined {
    const group = this.api.groups.find(({ api }) => api.isMaximized());
    if (!group) return fromGrid(this.api.toJSON());
    // To measure the layout, dockview would restore the stack and maximise it again. Only that stack can have changed,
    // so only it is read.
    const views = group.panels.map(({ id }) => id);
    const front = group.activePanel?.id ?? '';
    return changeStack(this.shown, front, (stack) => ({ ...stack, views, front }));
  }

  private draw(): void {
    const { api, dock } = this;
    const wanted = dock.find(this.window.id);
    if (!this.isDue || !wanted) return;
    this.isDue = false;
    if (!wanted.maximised) api.exitMaximizedGroup();
    const isBulk = Math.abs(viewsOf(wanted.root).length - api.totalPanels) > 1;
    const rows = isBulk ? [...this.window.document.querySelectorAll<HTMLElement>('.dv-tabs-container')] : [];
    // Dockview measures a stack for each tab that comes or goes, which would lay out all its other tabs each time.
    for (const row of rows) row.style.contentVisibility = 'hidden';
    if (!this.patch(wanted.root)) this.rebuild(wanted);
    for (const row of rows) row.style.contentVisibility = '';
    this.shown = wanted.root;
    const names = dock.names.get();
    for (const panel of api.panels) {
      const name = names[panel.id];
      if (name !== undefined && panel.title !== name) panel.api.setTitle(name);
    }
    const active = api.getPanel(wanted.active ?? '')?.api;
    if (active && !active.isActive) active.setActive();
    if (active && wanted.maximised && !active.isMaximized()) active.maximize();
  }

  /** Opens and closes single tabs, which leaves all others in the page. Gives false if more has changed than that. */
  private patch(root: Area | undefined): boolean {
    const { api } = this;
    const open = new Set(viewsOf(root));
    const emptied = stacksOf(this.shown).filter(({ views }) => !views.some((tab) => open.has(tab)));
    const rest = emptied.flatMap(({ views }) => views).reduce(remove, this.shown);
    const panels = new Map(api.panels.map((panel) => [panel.id, panel]));
    if (!hasSameFrame(rest, root, (tab) => open.has(tab) && panels.has(tab))) return false;
    const names = this.dock.names.get();
    for (const { views, front } of stacksOf(root)) {
      const group = views.map((tab) => panels.get(tab)).find(Boolean)?.group;
      if (!group) return false;
      for (const panel of group.panels.filter(({ id }) => !open.has(id) && id !== group.activePanel?.id)) {
        api.removePanel(panel);
      }
      const leaving = group.panels.findIndex(({ id }) => !open.has(id));
      for (const [at, id] of views.entries()) {
        if (panels.has(id)) continue;
        const position = { referenceGroup: group, index: leaving >= 0 && leaving <= at ? at + 1 : at };
        panels.set(id, api.addPanel({ id, title: names[id], component: VIEW_COMPONENT, position, inactive: true }));
      }
      const panel = panels.get(front);
      if (panel && group.activePanel !== panel) group.model.openPanel(panel, { skipSetGroupActive: true });
    }
    for (const panel of api.panels) if (!open.has(panel.id)) api.removePanel(panel);
    return true;
  }

  /** Tabs that are open before and after keep their state, and the active one keeps the focus where it is. */
  private rebuild(arrangement: Arrangement): void {
    const { api } = this;
    const { document } = this.window;
    const focused = document.activeElement;
    const renderers = new Map(api.panels.map((panel) => [panel.id, panel.api.renderer]));
    const grid = toGrid({ ...arrangement, names: this.dock.names.get() }, api, (tab) => renderers.get(tab));
    api.fromJSON(grid, { reuseExistingPanels: true });
    const isInActiveView = focused instanceof HTMLElement && api.activePanel?.view.content.element.contains(focused);
    if (isInActiveView) focused.focus({ preventScroll: true });
    else if (document.activeElement === document.body) this.focus();
  }
}

/** Whether two trees have the same splits and sizes, and each tab that `stays` is at the same place in both. */
function hasSameFrame(a: Area | undefined, b: Area | undefined, stays: (tab: string) => boolean): boolean {
  if (!a || !b) return a === b;
  if (Math.abs(a.size - b.size) > 1e-6) return false;
  if ('views' in a || 'views' in b) {
    return 'views' in a && 'views' in b && String(a.views.filter(stays)) === String(b.views.filter(stays));
  }
  if (a.direction !== b.direction || a.areas.length !== b.areas.length) return false;
  return a.areas.every((area, index) => hasSameFrame(area, b.areas[index], stays));
}
