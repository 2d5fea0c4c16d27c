import type { StructuredSelection } from '../../../api';
import { Emitter } from '../../../util/emitter';

/** What is selected in each view and editor, by its tab. */
export class Selections {
  readonly changed = new Emitter();
  /** A tab is in here for as long as it publishes, even if it has nothing selected. */
  private readonly selections = new Map<string, StructuredSelection | undefined>();
  private active?: string;
  private followed = '';

  /** The selection of the most recently active tab, among the tabs that publish a selection. */
  readonly getFollowed = (): StructuredSelection | undefined => this.selections.get(this.followed);

  selectionOf(tab: string): StructuredSelection | undefined {
    return this.selections.get(tab);
  }

  activate(tab: string | undefined): void {
    this.active = tab;
    this.settle();
  }

  publish(tab: string, selection: StructuredSelection | undefined): void {
    if (this.selections.has(tab) && isSame(selection, this.selections.get(tab))) return;
    this.selections.set(tab, selection);
    this.settle();
  }

  withdraw(tab: string): void {
    this.selections.delete(tab);
    this.settle();
  }

  private settle(): void {
    if (this.active !== undefined && this.selections.has(this.active)) this.followed = this.active;
    this.changed.emit();
  }
}

/** Deeper than this, values count as changed, which also ends the walk through a circular one. */
const MAX_DEPTH = 8;

/**
 * Compares by content, since a component may create its selection anew in each render. If that counted as a change, a
 * component that follows the selection would render for ever.
 */
function isSame(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true;
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime();
  if (!isPlain(a) || !isPlain(b) || depth > MAX_DEPTH) return false;
  const names = Object.keys(a);
  return names.length === Object.keys(b).length && names.every((name) => isSame(a[name], b[name], depth + 1));
}

function isPlain(value: unknown): value is Record<string, unknown> {
  return Array.isArray(value) || Object.prototype.toString.call(value) === '[object Object]';
}
