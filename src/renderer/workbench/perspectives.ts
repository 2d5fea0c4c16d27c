import { type Layout, viewsOf, type Workspace } from '../../protocol/layout';
import { WORKBENCH } from '../../protocol';
import { Cell } from './cell';
import { demand, type Elements, nameOf, placementOf } from './contributions';
import { bringToFront, insert, type Placement } from './dock/arrange';
import type { Dock } from './dock/dock';

const DEFAULT_PERSPECTIVE = `${WORKBENCH}.overview`;
const EMPTY: Layout = { maximised: false, names: {}, met: [] };

export interface PerspectiveSources {
  readonly views: Cell<Elements>;
  readonly perspectives: Cell<Elements>;
  readonly workspace: Cell<Workspace>;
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

  showView(id: string): void {
    const view = demand(this.sources.views.get(), 'view', id);
    this.dock.show(id, nameOf(view), this.wanted().get(id) ?? placementOf(view));
  }

  /** Reopens the view that was closed last, of those that are installed. */
  reopenView(): void {
    const installed = this.sources.views.get();
    const id = [...this.dock.closed.keys()].findLast((closed) => installed.has(closed) && !this.dock.isOpen(closed));
    if (id !== undefined) this.showView(id);
  }

  private storedFor(id: string): Layout | undefined {
    const { layouts } = this.sources.workspace.get();
    return Object.hasOwn(layouts, id) ? layouts[id] : undefined;
  }

  private enter(stored: Layout | undefined): void {
    const layout = this.admit(stored ?? EMPTY, stored !== undefined);
    this.met = layout.met;
    this.dock.closed.clear();
    this.dock.load(layout);
    this.renameTabs();
  }

  private update(): void {
    const { met } = this;
    const layout = this.admit({ ...this.dock.read(), met }, true);
    this.met = layout.met;
    if (layout.met.length > met.length) this.dock.load(layout);
    this.renameTabs();
  }

  /** Opens the views that open by themselves and have not done so yet. */
  private admit(layout: Layout, inFront: boolean): Layout {
    let { root } = layout;
    const met = [...layout.met];
    const names = { ...layout.names };
    for (const [id, placement] of this.wanted()) {
      const view = this.sources.views.get().get(id);
      if (!view || met.includes(id)) continue;
      met.push(id);
      if (viewsOf(root).includes(id)) continue;
      names[id] = nameOf(view);
      root = insert(root, id, placement);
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

  private renameTabs(): void {
    for (const [id, view] of this.sources.views.get()) this.dock.rename(id, nameOf(view));
  }

  private save(): void {
    const { workspace } = this.sources;
    const before = workspace.get();
    const perspective = this.current.get();
    const layouts = { ...before.layouts, [perspective]: { ...this.dock.read(), met: this.met } };
    workspace.set({ ...before, perspective, layouts });
  }
}
