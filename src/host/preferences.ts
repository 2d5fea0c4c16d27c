import type { PreferenceValue } from '../api';
import { Emitter } from '../util/emitter';
import type { StoredPreferences } from '../protocol';
import type { Element } from './registry/element';
import type { Registry } from './registry/registry';
import { nearMatches, withSuggestion } from '../util/suggest';

export const PREFERENCES_POINT = 'penumbra.workbench.preferences';

/** A stored value that does not apply, and the bundle that it was meant for. */
export interface Unused {
  readonly id: string;
  readonly bundle: string;
  readonly message: string;
}

/** Joins what bundles declare with what the user chose. A choice outlives its declaration. */
export class Preferences {
  readonly changed = new Emitter<string>();
  /** Fires when the result of `unused` may have changed. */
  readonly revised = new Emitter<void>();
  private stored = new Map<string, PreferenceValue>();

  constructor(private readonly registry: Registry) {
    registry.changed.on(({ added, removed }) => {
      if ([...added, ...removed].some(({ point }) => point === PREFERENCES_POINT)) this.revised.emit();
      const declared = added.filter(({ point }) => point === PREFERENCES_POINT).flatMap(({ elements }) => elements);
      for (const element of declared) this.changed.emit(element.getAttribute('id') ?? '');
    });
  }

  update(stored: StoredPreferences): void {
    const before = this.stored;
    this.stored = new Map(Object.entries(stored));
    for (const id of new Set([...before.keys(), ...this.stored.keys()])) {
      if (before.get(id) !== this.stored.get(id)) this.changed.emit(id);
    }
    this.revised.emit();
  }

  get(id: string): PreferenceValue {
    const declaration = this.declarationOf(id);
    const stored = this.choiceOf(id, declaration);
    if (stored !== undefined && !objection(declaration, stored)) return stored;
    const { type, default: text = '' } = declaration.attributes;
    if (type === 'number') return Number(text);
    return type === 'boolean' ? text.toLowerCase() === 'true' : text;
  }

  /** Throws unless the declaration allows the value. */
  check(id: string, value: PreferenceValue | undefined): void {
    const declaration = this.declarationOf(id);
    const complaint = value === undefined ? undefined : objection(declaration, value);
    if (complaint) throw new RangeError(`${declaration.attributes.label ?? id} must be ${complaint}.`);
  }

  /**
   * The stored values that do not apply. A value with an undeclared id is listed only if the id looks like a typing
   * mistake for a preference of the same bundle that has no stored value.
   */
  unused(): Unused[] {
    if (this.stored.size === 0) return [];
    const declared = new Map(this.registry.getElements(PREFERENCES_POINT).map((one) => [one.attributes.id ?? '', one]));
    return [...this.stored].flatMap(([id, value]) => {
      const declaration = declared.get(id);
      if (declaration) {
        const complaint = objection(declaration, this.choiceOf(id, declaration)!);
        const message = `The preference "${id}" is ${JSON.stringify(value)}, but must be ${complaint}.`;
        return complaint ? { id, bundle: declaration.contributor, message } : [];
      }
      const stem = id.slice(0, id.lastIndexOf('.') + 1).toLowerCase();
      const siblings = [...declared.keys()].filter(
        (one) => one.toLowerCase().startsWith(stem) && !this.stored.has(one),
      );
      const names = siblings.map((one) => one.slice(stem.length));
      const name = id.slice(stem.length);
      const meant = siblings[names.indexOf(names.includes(name) ? name : nearMatches(name, names)[0]!)];
      const message = `No bundle declares the preference "${id}". Did you mean "${meant}"?`;
      return meant ? { id, bundle: declared.get(meant)!.contributor, message } : [];
    });
  }

  /** Whoever edits the file by hand may put quotes around a number or a boolean, or leave them off a text. */
  private choiceOf(id: string, { attributes: { type = 'string' } }: Element): PreferenceValue | undefined {
    const value = this.stored.get(id);
    if (value === undefined) return undefined;
    const text = String(value).trim();
    if (type === 'number') return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : value;
    if (type === 'boolean') return /^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : value;
    return String(value);
  }

  private declarationOf(id: string): Element {
    const declaration = this.registry.findElement(PREFERENCES_POINT, id);
    if (declaration) return declaration;
    const known = this.registry.getElements(PREFERENCES_POINT).map(({ attributes }) => attributes.id ?? '');
    throw new Error(withSuggestion(`No bundle declares the preference "${id}".`, id, known));
  }
}

/** If the declaration does not allow the value, says what it does allow. */
function objection(declaration: Element, value: PreferenceValue): string | undefined {
  const { type = 'string', min, max } = declaration.attributes;
  if (type === 'choice') {
    const options = declaration.getChildren('option').map(({ attributes }) => attributes.value);
    return options.includes(value as string) ? undefined : `one of ${options.join(', ')}`;
  }
  if (typeof value !== type || (typeof value === 'number' && !Number.isFinite(value))) return `a ${type}`;
  if (typeof value !== 'number') return undefined;
  if (min && value < Number(min)) return `at least ${min}`;
  return max && value > Number(max) ? `at most ${max}` : undefined;
}
