import type { Extension } from '../../api';
import { compareText } from '../../util/text';
import type { Element } from './element';

/** An extension as a host keeps it. */
export interface Handle extends Extension {
  readonly elements: readonly Element[];
}

/**
 * The extensions of one point, whether or not the point is declared. Adding or removing an extension takes constant
 * time.
 */
export class Shelf {
  private readonly handles = new Set<Handle>();
  private ordered?: Handle[];
  private byId?: Map<string | undefined, { handle: Handle; element: Element }>;

  get all(): readonly Handle[] {
    this.ordered ??= inOrder(this.handles);
    return this.ordered;
  }

  get isEmpty(): boolean {
    return this.handles.size === 0;
  }

  add(handle: Handle): void {
    this.handles.add(handle);
    this.ordered = this.byId = undefined;
  }

  remove(handle: Handle): void {
    this.handles.delete(handle);
    this.ordered = undefined;
  }

  /** The first element with this `id` attribute. */
  find(id: string): Element | undefined {
    const known = this.byId?.get(id);
    if (!this.byId || (known && !this.handles.has(known.handle))) {
      const pairs = this.all.flatMap((handle) => handle.elements.map((element) => ({ handle, element })));
      this.byId = new Map(pairs.reverse().map((pair) => [pair.element.attributes.id, pair]));
    }
    return this.byId.get(id)?.element;
  }
}

/** The registry's order: by contributor, and within one as they are written. */
export function inOrder<Item extends { readonly contributor: string }>(items: Iterable<Item>): Item[] {
  return [...items].sort((a, b) => compareText(a.contributor, b.contributor));
}
