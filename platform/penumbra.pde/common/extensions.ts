/** What a point's schema means for the elements of a plugin.xml. */
import type { SchemaInfo } from 'penumbra-rcp';
import { capitalized } from './code/paths';
import { type Properties, translate } from './text/properties';
import { type Element, valueOf } from './text/xml';
import type { Draft } from './text/xml-structure';

export type ElementRule = SchemaInfo['elements'][number];
export type AttributeRule = ElementRule['attributes'][number];

const LABELS = ['label', 'name', 'id', 'class', 'view', 'command', 'value'];

/** What a bundle without a plugin.xml starts from. */
export function writeDescriptor(root: 'plugin' | 'fragment'): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n<?eclipse version="3.4"?>\n<${root}>\n</${root}>\n`;
}

/** The full id of the point that an element contributes to. */
export function pointOf(element: Element, bundleId: string): string {
  if (element.parent?.parent) return pointOf(element.parent, bundleId);
  const point = valueOf(element, 'point')?.trim() ?? '';
  return point.includes('.') ? point : `${bundleId}.${point}`;
}

export function ruleOf(schema: SchemaInfo | undefined, name: string): ElementRule | undefined {
  return schema?.elements.find((rule) => rule.name === name);
}

/** What tells an element from its neighbours. */
export function labelOf(element: Element, translations: Properties | undefined): string | undefined {
  const value = [...LABELS, ...element.attributes.keys()].map((name) => valueOf(element, name)).find(Boolean);
  return value && translate(translations, value);
}

/** The children of which the element may have one more. */
export function childrenAllowed(element: Element, { occurrences }: ElementRule): string[] {
  return occurrences
    .filter(({ name, max = Infinity }) => element.children.filter((child) => child.name === name).length < max)
    .map(({ name }) => name);
}

/** A new element with what its schema requires. An id is one that `source` does not have yet. */
export function draftOf(
  schema: SchemaInfo | undefined,
  name: string,
  context: { readonly bundleId: string; readonly source: string },
  above: readonly string[] = [],
): Draft {
  const { attributes = [], occurrences = [] } = ruleOf(schema, name) ?? {};
  const firstValue = ({ name: key, type, values }: AttributeRule): string => {
    if (values || type === 'boolean') return values?.[0] ?? 'false';
    if (type !== 'string') return '';
    if (key !== 'id') return key === 'name' || key === 'label' ? capitalized(name) : '';
    let number = 1;
    while (context.source.includes(`${context.bundleId}.${name}${number}`)) number++;
    return `${context.bundleId}.${name}${number}`;
  };
  const isOnlyKind = name === 'extension' && occurrences.length === 1;
  const path = [...above, name];
  return {
    name,
    attributes: Object.fromEntries(attributes.filter((one) => one.required).map((one) => [one.name, firstValue(one)])),
    children: occurrences
      .filter((child) => (child.min > 0 || isOnlyKind) && !path.includes(child.name))
      .map((child) => draftOf(schema, child.name, context, path)),
  };
}

/** The class that an attribute names, without its data; and the other bundle that holds it, if there is one. */
export function classIn(value: string): { readonly bundle?: string; readonly name: string } {
  const [, bundle, name = ''] = /^(?:([^/:]+)\/)?([^:]*)/.exec(value.replace(/\s+/g, ''))!;
  return { bundle, name };
}
