import type { ConfigurationElement } from '../../../api';
import { WORKBENCH } from '../../../protocol';
import { EDITOR_AREA, type Layout, viewsOf, type Workspace } from '../../../protocol/layout';
import { Cell, type Readable } from '../cell';
import { demand, type Elements, nameOf, ratioOf } from '../contributions';
import { bringToFront, insert, type Placement, type Relationship } from './arrange';
import type { Dock } from './dock';
import { besideEditors } from './editor-area';
import { tabOfView, viewOfTab } from './instances';

const DEFAULT_PERSPECTIVE = `${WORKBENCH}.overview`;
const EMPTY: Layout = { maximised: false, names: {}, met: [] };

interface Sources {
  readonly views: Readable<Elements>;
  readonly perspectives: Readable<Elements>;
  /** The open editors, which every perspective shows. */
  readonly editors: Readable<readonly { readonly id: string }[]>;
  /** The perspective that the user was last in, or else the product's choice. */
  readonly initial: string | undefined;
  /** The product's choice. */
  readonly home?: string;
  readonly layouts: Workspace['layouts'];
}

/**
 * Fills the dock from the perspectives that bundles declare and from the user's changes to them, and remembers those
 * changes.
 */
export class Perspectives {
  private readonly chosen = new Cell(DEFAULT_PERSPECTIVE);
  readonly current: Readable<string> = this.chosen;
  /** Each perspective as the user left it. */
  private layouts: Workspace['layouts'];
  /** The views that have already opened by themselves in this perspective, and so do not open again. */
  private met: readonly string[] = [];

  constructor(
    private readonly dock: Dock,
    private readonly sources: Sources,
  ) {
    const { views, perspectives, editors, initial, layouts } = sources;
    this.layouts = layouts;
    // A perspective whose bundle is absent lives on in its stored layout.
    if (initial !== undefined && (perspectives.get().has(initial) || this.storedFor(initial))) this.chosen.set(initial);
    else this.chosen.set(this.fallback());
    const followEditors = (): void => dock.showEditors(editors.get().map(({ id }) => id));
    followEditors();
    this.enter(this.storedFor(this.current.get()));
    views.subscribe(() => this.update());
    perspectives.subscribe(() => this.update());
    editors.subscribe(followEditors);
  }

  readLayouts(): Workspace['layouts'] {
    return { ...this.layouts, [this.current.get()]: { ...this.dock.read(), met: this.met } };
  }

  show(id: string): void {
    demand(this.sources.perspectives.get(), 'perspective', id);
    if (id === this.current.get()) return;
    this.layouts = this.readLayouts();
    this.chosen.set(id);
    this.enter(this.storedFor(id));
    this.dock.focus();
  }

  /** Goes to another perspective, since the current one has been taken away. */
  leave(): void {
    const next = this.fallback();
    if (this.sources.perspectives.get().has(next)) this.show(next);
  }

  /** Goes back to the layout that the perspective declares. */
  reset(): void {
    if (!this.sources.perspectives.get().has(this.current.get())) this.chosen.set(this.fallback());
    this.enter(undefined);
    this.dock.focus();
  }

  /** Returns the view's tab. A further instance opens in the stack of an instance that is open. */
  showView(id: string, instance?: string, takesFocus = true): string {
    if (instance !== undefined && typeof instance !== 'string') throw new TypeError('An instance is named by a string');
    const views = this.sources.views.get();
    const view = demand(views, 'view', id);
    const twin = this.dock.tabs.findLast((tab) => viewOfTab(views, tab).id === id);
    const own = this.wanted().get(id) ?? placementOf(view);
    const placement: Placement = twin ? { relatives: [twin], relationship: 'stack', ratio: 1 } : own;
    const tab = tabOfView(id, instance);
    this.dock.show(tab, nameOf(view), placement, takesFocus);
    return tab;
  }

  /** The perspective to use when no other is chosen. A product may have hidden the workbench's own perspective. */
  private fallback(): string {
    const offered = this.sources.perspectives.get();
    return (
      [DEFAULT_PERSPECTIVE, this.sources.home, ...offered.keys()].find((id) => id && offered.has(id)) ??
      DEFAULT_PERSPECTIVE
    );
  }

  private storedFor(id: string): Layout | undefined {
    return Object.hasOwn(this.layouts, id) ? this.layouts[id] : undefined;
  }

  private enter(stored: Layout | undefined): void {
    const layout = this.admit(stored ?? EMPTY, stored !== undefined);
    this.met = layout.met;
    this.load(layout);
    this.dock.forgetClosed();
  }

  private update(): void {
    const { met } = this;
    const layout = this.admit({ ...this.dock.read(), met }, true);
    this.met = layout.met;
    if (layout.met.length > met.length) this.load(layout);
  }

  private load(layout: Layout): void {
    this.dock.load(layout, layout.met.includes(EDITOR_AREA));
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
      if ([{ root }, ...(layout.windows ?? [])].some((each) => viewsOf(each.root).includes(id))) continue;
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
    const waiting = new Map([...views.get()].filter(([, view]) => view.attributes.open?.toLowerCase() === 'true'));
    const add = (id: string): void => {
      const view = waiting.get(id);
      if (!view || wanted.has(id)) return;
      waiting.delete(id);
      // A view can only be placed beside one that is there already.
      add(view.attributes.relative ?? '');
      wanted.set(id, placementOf(view));
    };
    for (const id of views.get().keys()) add(id);
    return wanted;
  }
}

/** Reads a `<view>` or a `<place>`. */
function placementOf(element: ConfigurationElement): Placement {
  const { relative, relationship = 'stack' } = element.attributes;
  return { relatives: relative ? [relative] : [], relationship: relationship as Relationship, ratio: ratioOf(element) };
}
