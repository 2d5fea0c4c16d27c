import type { CommandVariables, ContextValue, StructuredSelection } from '../../../api';
import { fillIn, holds } from '../../../protocol/conditions';
import { IS_MAC } from '../../host/is-key';
import { partStates } from '../../host/part-states';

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
  perspective(): string;
  /** Nothing for one that nobody declares. */
  preference(id: string): unknown;
}

const PLATFORM = IS_MAC ? 'mac' : navigator.platform.startsWith('Win') ? 'windows' : 'linux';

/** A selection may be large, and every item of a menu may ask the same of it. */
const sharedProperties = new WeakMap<StructuredSelection, Map<string, unknown>>();

/** What conditions ask about. A view's own toolbar and menu ask as if that view were the active one. */
export class CommandContext {
  part?: ActivePart;
  private readonly keys = new Map<string, ContextValue>();

  constructor(private readonly sources: ContextSources) {}

  /** Returns the function that unsubscribes. */
  subscribe(listener: () => void): () => void {
    return partStates.changed.on(listener);
  }

  setPart(part: ActivePart | undefined): void {
    if (JSON.stringify(part) === JSON.stringify(this.part)) return;
    this.part = part;
    partStates.activate(part?.tab);
  }

  setKey(key: string, value: ContextValue | undefined): void {
    if (value === undefined) this.keys.delete(key);
    else this.keys.set(key, value);
    partStates.changed.emit();
  }

  holds(condition: string | undefined, part = this.part): boolean {
    return holds(condition, (name) => this.lookUp(name, part));
  }

  fillIn(label: string, part = this.part): string {
    return fillIn(label, (name) => this.lookUp(name, part));
  }

  variables(part = this.part): CommandVariables {
    const selection = part && partStates.selectionOf(part.tab);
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
    if (name === 'perspective') return this.sources.perspective();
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
