import type { CommandVariables, ContextValue, StructuredSelection } from '../../../api';
import { fillIn, holds } from '../../../protocol/conditions';
import { Emitter } from '../../../util/emitter';
import type { Readable } from '../cell';
import { PLATFORM } from '../platform';
import type { Selections } from './selections';

/** The tab that has the keyboard, or had it last. */
export interface ActivePart {
  /** The id of its panel in the dock. */
  readonly tab: string;
  /** The id that the view or the editor is contributed under. */
  readonly view?: string;
  readonly editor?: string;
  /** A handler gets it as a variable, and conditions can ask for each property. */
  readonly document?: CommandVariables['document'];
}

export interface ContextSources {
  readonly part: Readable<ActivePart | undefined>;
  readonly perspective: Readable<string>;
  readonly selections: Pick<Selections, 'changed' | 'selectionOf'>;
  /** The value of a preference, or nothing if no bundle declares it. */
  preference(id: string): unknown;
}

/** Caches the properties that all items of a selection share, since it may be large and every menu item may ask. */
const sharedProperties = new WeakMap<StructuredSelection, Map<string, unknown>>();

/** What conditions ask about. A view's own toolbar and menu ask as if that view were the active one. */
export class CommandContext {
  readonly changed = new Emitter();
  private readonly keys = new Map<string, ContextValue>();

  constructor(private readonly sources: ContextSources) {
    sources.part.subscribe(() => this.changed.emit());
    sources.selections.changed.on(() => this.changed.emit());
  }

  get part(): ActivePart | undefined {
    return this.sources.part.get();
  }

  setKey(key: string, value: ContextValue | undefined): void {
    if (value === undefined) this.keys.delete(key);
    else this.keys.set(key, value);
    this.changed.emit();
  }

  holds(condition: string | undefined, part = this.part): boolean {
    return holds(condition, (name) => this.lookUp(name, part));
  }

  fillIn(label: string, part = this.part): string {
    return fillIn(label, (name) => this.lookUp(name, part));
  }

  variables(part = this.part): CommandVariables {
    const selection = part && this.sources.selections.selectionOf(part.tab);
    return { ...(selection && { selection }), ...(part?.document && { document: part.document }) };
  }

  private lookUp(name: string, part: ActivePart | undefined): unknown {
    if (this.keys.has(name)) return this.keys.get(name);
    const [root, ...rest] = name.split('.');
    const property = rest.join('.');
    const { selection, document } = this.variables(part);
    if (root === 'selection') return propertyOf(selection, property);
    if (root === 'preference') return this.sources.preference(property);
    if (name === 'document') return document !== undefined;
    if (name === 'document.extension') return /\.([^.]+)$/.exec(document?.name ?? '')?.[1]?.toLowerCase();
    if (root === 'document') return ownProperty(document, property);
    if (name === 'view' || name === 'editor') return part?.[name];
    if (name === 'perspective') return this.sources.perspective.get();
    return name === 'platform' ? PLATFORM : undefined;
  }
}

function propertyOf(selection: StructuredSelection | undefined, name: string): unknown {
  if (name === '' || name === 'count') return selection?.items.length ?? 0;
  if (!selection?.items.length) return undefined;
  if (name === 'kind') return selection.kind;
  const known = sharedProperties.get(selection) ?? new Map<string, unknown>();
  sharedProperties.set(selection, known);
  if (!known.has(name)) {
    const first = ownProperty(selection.items[0], name);
    known.set(name, selection.items.every((item) => ownProperty(item, name) === first) ? first : undefined);
  }
  return known.get(name);
}

function ownProperty(holder: unknown, name: string): unknown {
  return Object.getOwnPropertyDescriptor(Object(holder), name)?.value;
}
