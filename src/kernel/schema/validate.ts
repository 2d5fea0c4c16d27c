/** Checks one extension against its point's schema. What depends on other files is handed back as references. */
import type { ElementData, Position } from '../../protocol/contribution';
import { didYouMean } from '../../util/suggest';
import { hasSameItems } from '../collections';
import { type Code, type Fault, fault, listOf, quote } from '../descriptors/problems';
import type { SourceText } from '../descriptors/source-text';
import { getAttribute, locateAttribute, setAttribute } from '../descriptors/attributes';
import type { AttributeRule, ElementRule, Schema } from './model';
import { checkOccurrences } from './occurrences';

export interface Validation {
  readonly faults: readonly Fault[];
  /** The elements that have an error. */
  readonly invalid: ReadonlySet<ElementData>;
  readonly references: readonly Reference[];
}

/** A value that names a class, a file or an id, or that has to be unique. */
export interface Reference {
  readonly rule: AttributeRule;
  readonly value: string;
  /** The element that `rule` belongs to. */
  readonly element: ElementData;
  position(): Position;
}

const CLEAN: Validation = { faults: [], invalid: new Set(), references: [] };
const BOOLEANS = ['true', 'false'];
const EXTENSION_ATTRIBUTES = new Set(['point', 'id', 'name']);

export function validateExtension(extension: ElementData, schema: Schema, source: SourceText): Validation {
  const validator = new Validator(schema, source);
  validator.checkElement(extension);
  const { faults, invalid, references } = validator;
  return faults.length + references.length > 0 ? { faults, invalid, references } : CLEAN;
}

/** An element as consumers get it: without withheld children, with defaults, and with booleans in lower case. */
export function completeElement(element: ElementData, schema: Schema, withheld: ReadonlySet<ElementData>): ElementData {
  let attributes: Record<string, string> | undefined;
  for (const rule of schema.elements.get(element.name)?.attributes.values() ?? []) {
    if (rule.type !== 'boolean' && rule.default === undefined) continue;
    const given = getAttribute(element, rule.name);
    const value = rule.type === 'boolean' ? (given ?? rule.default)?.toLowerCase() : (given ?? rule.default);
    if (value !== given) setAttribute((attributes ??= { ...element.attributes }), rule.name, value!);
  }
  if (!attributes && element.children.length === 0) return element;
  const children = element.children
    .filter((child) => !withheld.has(child))
    .map((child) => completeElement(child, schema, withheld));
  if (!attributes && hasSameItems(children, element.children)) return element;
  return { ...element, attributes: attributes ?? element.attributes, children };
}

function isFreeText({ type, values, deprecated, unique }: AttributeRule): boolean {
  return type === 'string' && !values && !deprecated && !unique;
}

class Validator implements Validation {
  readonly faults: Fault[] = [];
  readonly invalid = new Set<ElementData>();
  readonly references: Reference[] = [];

  constructor(
    private readonly schema: Schema,
    private readonly source: SourceText,
  ) {}

  checkElement(element: ElementData): void {
    const rule = this.schema.elements.get(element.name);
    if (rule) {
      if (rule.deprecated) {
        const subject = element.name === 'extension' ? `The point ${element.attributes.point}` : `<${element.name}>`;
        const remedy = rule.replacement ? `Use ${rule.replacement} instead.` : 'See the schema for what replaces it.';
        this.report('deprecated', element, `${subject} is deprecated`, remedy);
      }
      this.checkAttributes(element, rule);
      if (rule.content) this.faults.push(...checkOccurrences(element, rule, this.schema.title));
    }
    for (const child of element.children) {
      if (!rule || rule.children.has(child.name)) this.checkElement(child);
      else this.checkStranger(child, element, rule);
    }
  }

  /** Checks a child that its parent's schema does not list. It may be standing in for a class attribute. */
  private checkStranger(child: ElementData, parent: ElementData, rule: ElementRule): void {
    const attribute = rule.attributes.get(child.name);
    if (attribute?.type !== 'class') {
      const allowed = [...rule.children.keys()];
      const remedy =
        allowed.length > 0
          ? `Use ${listOf(
              allowed.map((name) => `<${name}>`),
              'or',
            )}.`
          : 'Remove it.';
      this.report(
        'unknown-element',
        child,
        `<${child.name}> is not allowed in <${parent.name}>`,
        didYouMean(child.name, allowed) ?? remedy,
      );
    } else if (child.attributes.class === undefined) {
      this.invalid.add(parent);
      this.report('missing-attribute', child, `<${child.name}> needs a "class" attribute`, 'Add class="…".');
    }
  }

  private checkAttributes(element: ElementData, { attributes, children }: ElementRule): void {
    for (const rule of attributes.values()) {
      const value = getAttribute(element, rule.name);
      const standIn =
        value === undefined && rule.type === 'class'
          ? element.children.find(({ name }) => name === rule.name)
          : undefined;
      if (value !== undefined) {
        if (!isFreeText(rule)) this.checkValue(element, rule, value);
      } else if (standIn?.attributes.class !== undefined) {
        const { plugin, class: name } = standIn.attributes;
        this.references.push({ rule, value: plugin ? `${plugin}/${name}` : name, element, position: () => standIn });
      } else if (rule.required && !standIn) {
        this.invalid.add(element);
        const article = /^[aeio]/i.test(rule.name) ? 'an' : 'a';
        const remedy = `Add ${rule.name}="${rule.values?.join('|') ?? '…'}". Until then the element is withheld.`;
        this.report(
          'missing-attribute',
          element,
          `<${element.name}> needs ${article} "${rule.name}" attribute`,
          remedy,
        );
      }
    }
    for (const name in element.attributes) {
      if (attributes.has(name) || children.has(name)) continue;
      if (element.name === 'extension' && EXTENSION_ATTRIBUTES.has(name)) continue;
      const known = [...attributes.keys()];
      const remedy =
        didYouMean(name, known) ??
        (known.length > 0 ? `Remove it, or use ${listOf(known.map(quote), 'or')}.` : 'Remove it.');
      this.report(
        'unknown-attribute',
        locateAttribute(this.source, element, name),
        `<${element.name}> has no attribute "${name}"`,
        remedy,
      );
    }
  }

  private checkValue(element: ElementData, rule: AttributeRule, value: string): void {
    const position = (): Position => locateAttribute(this.source, element, rule.name);
    if (rule.deprecated) {
      this.report(
        'deprecated',
        position(),
        `The attribute "${rule.name}" of <${element.name}> is deprecated`,
        'See the schema for what replaces it.',
      );
    }
    const values = rule.type === 'boolean' ? BOOLEANS : rule.values;
    if (values?.includes(rule.type === 'boolean' ? value.toLowerCase() : value)) {
      if (rule.type === 'identifier') return;
    } else if (values && rule.type !== 'identifier') {
      this.invalid.add(element);
      const message = `"${rule.name}" of <${element.name}> is ${quote(value)}, but must be ${listOf(values.map(quote), 'or')}`;
      return this.report('invalid-value', position(), message, didYouMean(value, values) ?? 'Use one of these values.');
    }
    if (rule.unique || (rule.type !== 'string' && rule.type !== 'boolean'))
      this.references.push({ rule, value, element, position });
  }

  private report(code: Code, position: Position, statement: string, remedy: string): void {
    this.faults.push(fault(code, position, `${statement} (${this.schema.title}).`, remedy));
  }
}
