import type { PreferenceValue } from '../api';
import { Emitter } from '../util/emitter';
import type { StoredPreferences } from '../protocol';
import type { Element } from './registry/element';
import type { Registry } from './registry/registry';
import { withSuggestion } from '../util/suggest';

export const PREFERENCES_POINT = 'penumbra.workbench.preferences';

/** Joins what bundles declare with what the user chose. A choice outlives its declaration. */
export class Preferences {
  readonly changed = new Emitter<string>();
  private stored = new Map<string, PreferenceValue>();

  constructor(private readonly registry: Registry) {
    registry.changed.on(({ added }) => {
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
  }

  get(id: string): PreferenceValue {
    const declaration = this.declarationOf(id);
    const stored = this.stored.get(id);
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

  private declarationOf(id: string): Element {
    const declarations = this.registry.getElements(PREFERENCES_POINT);
    const declaration = declarations.find(({ attributes }) => attributes.id === id);
    if (declaration) return declaration;
    const known = declarations.map(({ attributes }) => attributes.id ?? '');
    throw new Error(withSuggestion(`No bundle declares the preference "${id}".`, id, known));
  }
}

/** What the value would have to be, if it is not that. */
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
