import { EDITOR_AREA, type Layout, viewsOf, type Workspace } from '../../protocol/layout';
import { WORKBENCH } from '../../protocol';
import { Cell } from './cell';
import { demand, type Elements, nameOf, placementOf } from './contributions';
import { bringToFront, insert, type Placement } from './dock/arrange';
import type { Dock } from './dock/dock';
import { tabOfView, viewOfTab } from './dock/instances';
import { besideEditors, fitEditors, isInEditorArea } from './editors/area';

const DEFAULT_PERSPECTIVE = `${WORKBENCH}.overview`;
const EMPTY: Layout = { maximised: false, names: {}, met: [] };

export interface PerspectiveSources {
  readonly views: Cell<Elements>;
  readonly perspectives: Cell<Elements>;
  readonly workspace: Cell<Workspace>;
  /** The open editors, which every perspective shows. */
  readonly editors: Pick<Cell<readonly { readonly id: string }[]>, 'get' | 'subscribe'>;
  /** The product's choice for the first launch. */
  readonly initial: string | undefined;
}

/** Fills the dock from what bundles declare and from what the user made of it, and keeps the latter. */
export class Perspectives {
  readonly current: Cell<string>;
  private met: readonly string[] = [];

  constructor(
    private readonly dock: Dock,
    private readonly sources: PerspectiveSources,
  ) {
    const { views, perspectives, workspace, initial } = sources;
    const { perspective = initial } = workspace.get();
    // A perspective whose bundle is absent lives on in its stored layout.
    const usable = perspective !== undefined && (perspectives.get().has(perspective) || this.storedFor(perspective));
    this.current = new Cell(usable ? perspective : DEFAULT_PERSPECTIVE);
    this.enter(this.storedFor(this.current.get()));
    dock.changed.on(() => this.save());
    views.subscribe(() => this.update());
    perspectives.subscribe(() => this.update());
    sources.editors.subscribe(() => this.followEditors());
    this.save();
  }

  show(id: string): void {
    demand(this.sources.perspectives.get(), 'perspective', id);
    if (id === this.current.get()) return;
    this.save();
    this.current.set(id);
    this.enter(this.storedFor(id));
    this.dock.focus();
  }

  /** Goes back to the layout that the perspective declares. */
  reset(): void {
    if (!this.sources.perspectives.get().has(this.current.get())) this.current.set(DEFAULT_PERSPECTIVE);
    this.enter(undefined);
    this.dock.focus();
  }

  /** A further instance opens beside one that is there. */
  showView(id: string, instance?: string): void {
    if (instance !== undefined && typeof instance !== 'string') throw new TypeError('An instance is named by a string');
    const views = this.sources.views.get();
    const view = demand(views, 'view', id);
    const twin = this.dock.panels.findLast((panel) => viewOfTab(views, panel.id).id === id)?.id;
    const own = this.wanted().get(id) ?? placementOf(view);
    const placement: Placement = twin ? { relatives: [twin], relationship: 'stack', ratio: 1 } : own;
    this.dock.show(tabOfView(id, instance), nameOf(view), placement);
  }

  /** Reopens the view that was closed last, of those that are installed. */
  reopenView(): void {
    const installed = this.sources.views.get();
    const closed = [...this.dock.closed.keys()].filter((tab) => !this.dock.isOpen(tab));
    const last = closed.map((tab) => viewOfTab(installed, tab)).findLast(({ id }) => installed.has(id));
    if (last) this.showView(last.id, last.instance);
  }

  private storedFor(id: string): Layout | undefined {
    const { layouts } = this.sources.workspace.get();
    return Object.hasOwn(layouts, id) ? layouts[id] : undefined;
  }

  private enter(stored: Layout | undefined): void {
    const layout = this.admit(stored ?? EMPTY, stored !== undefined);
    this.met = layout.met;
    this.dock.closed.clear();
    this.dock.load({ ...layout, root: this.withEditors(layout.root) });
  }

  private update(): void {
    const { met } = this;
    const layout = this.admit({ ...this.dock.read(), met }, true);
    this.met = layout.met;
    if (layout.met.length > met.length) this.dock.load(layout);
  }

  private followEditors(): void {
    const { dock, sources } = this;
    const shown = dock.panels.map(({ id }) => id).filter(isInEditorArea);
    const tabs = sources.editors.get();
    if (shown.length === tabs.length && tabs.every(({ id }) => shown.includes(id))) return;
    const before = dock.read();
    const root = this.withEditors(before.root);
    const open = viewsOf(root);
    const active = open.find((id) => id === before.active) ?? open.find(isInEditorArea);
    dock.load({ ...before, root, active, maximised: false });
  }

  private withEditors(root: Layout['root']): Layout['root'] {
    const tabs = this.sources.editors.get().map(({ id }) => id);
    return fitEditors(root, tabs, this.met.includes(EDITOR_AREA));
  }

  /** Opens the views that open by themselves and have not done so yet. */
  private admit(layout: Layout, inFront: boolean): Layout {
    let { root } = layout;
    const met = [...layout.met];
    const names = { ...layout.names };
    for (const [id, placement] of this.wanted()) {
      const view = this.sources.views.get().get(id);
      // The editor area takes no room from a layout that the user already has.
      if (met.includes(id) || (id === EDITOR_AREA ? inFront : !view)) continue;
      met.push(id);
      if (viewsOf(root).includes(id)) continue;
      if (view) names[id] = nameOf(view);
      root = insert(root, id, besideEditors(placement, root));
      if (inFront) root = bringToFront(root, id);
    }
    return { ...layout, root, met, names, active: layout.active ?? met[0] };
  }

  /** The views that the perspective places, then those that ask to be open anywhere. */
  private wanted(): Map<string, Placement> {
    const { views, perspectives } = this.sources;
    const places = perspectives.get().get(this.current.get())?.getChildren('place') ?? [];
    const wanted = new Map(places.map((place) => [place.attributes.view ?? '', placementOf(place)]));
    for (const [id, view] of views.get()) {
      if (!wanted.has(id) && view.attributes.open?.toLowerCase() === 'true') wanted.set(id, placementOf(view));
    }
    return wanted;
  }

  private save(): void {
    const { workspace } = this.sources;
    const before = workspace.get();
    const perspective = this.current.get();
    const layouts = { ...before.layouts, [perspective]: { ...this.dock.read(), met: this.met } };
    workspace.set({ ...before, perspective, layouts });
  }
}
