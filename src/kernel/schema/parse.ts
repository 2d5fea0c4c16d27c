import { posix } from 'node:path';
import type { ElementData, Position } from '../../protocol/contribution';
import { type Fault, fault, listOf, quote, Refusal } from '../descriptors/problems';
import { parseXml } from '../descriptors/xml';
import type { AttributeRule, Bounds, ElementRule, Particle } from './model';
import { childBounds } from './occurrences';

/** One .exsd file, without what it includes. */
export interface SchemaFile {
  /** From its bundle's root. */
  readonly path: string;
  readonly documentation: string;
  readonly includes: readonly (Position & { readonly location: string })[];
  readonly elements: readonly ElementRule[];
}

const COMPOSITORS = new Set(['sequence', 'choice', 'all', 'group']);
const KINDS = new Map<string | undefined, AttributeRule['type']>([
  ['java', 'class'],
  ['resource', 'resource'],
  ['identifier', 'identifier'],
]);

export function parseSchemaFile(bytes: Uint8Array, faults: Fault[], path: string): SchemaFile {
  const { root } = parseXml(bytes, 'documentation');
  if (root.name !== 'schema') {
    throw new Refusal(
      'invalid-schema',
      root,
      `The root of a schema is <${root.name}>, so nothing is checked.`,
      'Put everything inside <schema>.',
    );
  }
  const types = new Map(childrenOf(root, 'complexType').map((type) => [type.attributes.name, type]));
  const elements: ElementRule[] = [];

  const readElement = (element: ElementData, name: string): void => {
    const [type = types.get(element.attributes.type ?? '')] = childrenOf(element, 'complexType');
    const compositor = type?.children.find((child) => COMPOSITORS.has(child.name));
    const content = compositor && readParticle(compositor);
    const meta = metaOf(element, 'meta.element');
    const attributes = childrenOf(type, 'attribute').flatMap((attribute) =>
      attribute.attributes.name ? readAttribute(attribute, faults) : [],
    );
    elements.push({
      name,
      line: element.line,
      column: element.column,
      documentation: documentationOf(element),
      deprecated: meta.deprecated === 'true',
      replacement: meta.replacement,
      internal: meta.internal === 'true',
      hasText: element.attributes.type === 'string' || type?.attributes.mixed === 'true',
      attributes: new Map(attributes.map((attribute) => [attribute.name, attribute])),
      content,
      children: childBounds(content),
    });
  };

  const readParticle = (node: ElementData): Particle => {
    const common = { ...boundsOf(node, faults), line: node.line, column: node.column };
    const { ref, name = '' } = node.attributes;
    if (node.name === 'element') {
      // A named type may contain itself, so a local element is read only the first time.
      if (!ref && !seen.has(node)) {
        seen.add(node);
        readElement(node, name);
      }
      return { ...common, kind: 'element', name: ref ?? name };
    }
    const parts = node.children.filter((child) => child.name === 'element' || COMPOSITORS.has(child.name));
    return { ...common, kind: node.name === 'choice' ? 'choice' : 'sequence', parts: parts.map(readParticle) };
  };

  const seen = new Set<ElementData>();
  for (const element of childrenOf(root, 'element'))
    if (element.attributes.name) readElement(element, element.attributes.name);
  const overview = childrenOf(root, 'annotation').find((annotation) => !findMeta(annotation, 'meta.section'));
  return {
    path,
    documentation: childrenOf(overview, 'documentation')[0]?.value?.trim() ?? '',
    includes: childrenOf(root, 'include').map(({ attributes, line, column }) => ({
      location: attributes.schemaLocation ?? '',
      line,
      column,
    })),
    elements,
  };
}

/** Where an include leads: `schema://bundle/path`, or a path from the including file. */
export function includedPath(from: SchemaFile, location: string): { bundle?: string; path: string } {
  const [, bundle, path] = /^schema:\/\/([^/]+)\/(.*)/.exec(location) ?? [];
  return path === undefined ? { path: posix.join(posix.dirname(from.path), location) } : { bundle, path };
}

function readAttribute(attribute: ElementData, faults: Fault[]): AttributeRule {
  const { name = '', type, use, value, default: xsdDefault } = attribute.attributes;
  const meta = metaOf(attribute, 'meta.attribute');
  const check = (key: string, given: string | undefined, known: readonly string[]): void => {
    if (given === undefined || known.includes(given)) return;
    const message = `The attribute "${name}" has ${key}=${quote(given)}, which has no effect.`;
    faults.push(fault('invalid-schema', attribute, message, `Write ${listOf(known.map(quote), 'or')}.`));
  };
  check('use', use, ['required', 'optional', 'default']);
  check('kind', meta.kind, ['java', 'resource', 'identifier', 'string']);
  const [restriction] = childrenOf(childrenOf(attribute, 'simpleType')[0], 'restriction');
  const values = childrenOf(restriction, 'enumeration').flatMap(({ attributes }) => attributes.value ?? []);
  return {
    name,
    type: KINDS.get(meta.kind) ?? (type?.replace(/^\w+:/, '') === 'boolean' ? 'boolean' : 'string'),
    required: use === 'required',
    default: use === 'default' ? (value ?? xsdDefault) : xsdDefault,
    values: values.length > 0 ? values : undefined,
    basedOn: meta.basedOn || undefined,
    unique: meta.unique === 'true',
    deprecated: meta.deprecated === 'true',
    documentation: documentationOf(attribute),
  };
}

function boundsOf(node: ElementData, faults: Fault[]): Bounds {
  const read = (name: string): number => {
    const text = node.attributes[name]?.trim() ?? '1';
    if (/^\d+$/.test(text)) return Number(text);
    if (text === 'unbounded' && name === 'maxOccurs') return Infinity;
    faults.push(
      fault(
        'invalid-schema',
        node,
        `${name} is ${quote(text)}, and counts as 1.`,
        'Write a number, or maxOccurs="unbounded".',
      ),
    );
    return 1;
  };
  return { min: read('minOccurs'), max: read('maxOccurs') };
}

function childrenOf(element: ElementData | undefined, name: string): ElementData[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

function documentationOf(element: ElementData): string {
  return (
    childrenOf(element, 'annotation')
      .flatMap((annotation) => childrenOf(annotation, 'documentation'))[0]
      ?.value?.trim() ?? ''
  );
}

function metaOf(element: ElementData, name: string): Partial<ElementData['attributes']> {
  return (
    childrenOf(element, 'annotation')
      .map((annotation) => findMeta(annotation, name))
      .find(Boolean)?.attributes ?? {}
  );
}

function findMeta(annotation: ElementData, name: string): ElementData | undefined {
  return annotation.children
    .filter((child) => child.name.toLowerCase() === 'appinfo')
    .flatMap((info) => childrenOf(info, name))[0];
}
