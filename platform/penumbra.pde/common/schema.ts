/** What the schema editor reads from an .exsd file and does to it. */
import { childrenOf, descend, type Element, everyElement, findAgain, valueOf } from './text/xml';
import { type Draft, insertChild, type Placed, removeElement } from './text/xml-structure';
import { escapeText, escapeValue, setAttribute, setText, textOf } from './text/xml-values';

export type AttributeType = 'string' | 'boolean' | 'java' | 'resource' | 'identifier';
type Step = (element: Element) => string;

export const COMPOSITORS: readonly string[] = ['sequence', 'choice', 'all'];

/** Makes several changes to one element, which has to keep its place. */
function inTurn(element: Element, ...steps: readonly Step[]): string {
  return steps.reduce(
    (text, step) => step(text === element.source ? element : findAgain(element, text)),
    element.source,
  );
}

/** Adds `leaf` at the end of a path of children, with as much of the path as is missing. */
function insertBelow(element: Element, path: readonly string[], leaf: Draft): Placed {
  const [name, ...rest] = path;
  const next = name === undefined ? undefined : descend(element, name);
  if (next) return insertBelow(next, rest, leaf);
  const draft = path.reduceRight((child, step): Draft => ({ name: step, children: [child] }), leaf);
  // XML Schema wants an annotation first, and a compositor before the attributes.
  const index =
    COMPOSITORS.includes(draft.name) && element.name === 'complexType'
      ? childrenOf(element, 'annotation').length
      : undefined;
  const { text, key } = insertChild(element, draft, draft.name === 'annotation' ? 0 : index);
  return { text, key: key + '/0'.repeat(path.length) };
}

/** Removes an element, and those around it up to `limit` that hold nothing else. */
function prune(element: Element, limit: Element): string {
  const { parent, source, start, end } = element;
  const { start: from, end: to } = parent!.content!;
  const isAlone = !(source.slice(from, start) + source.slice(end, to)).trim();
  return isAlone && parent !== limit ? prune(parent!, limit) : removeElement(element);
}

function metaTagOf({ name }: Element): string {
  return `meta.${name}`;
}

/** What `<meta.schema>`, `<meta.element>` or `<meta.attribute>` says of its owner. */
export function metaOf(owner: Element, key: string): string | undefined {
  return valueOf(descend(owner, 'annotation', 'appinfo', metaTagOf(owner)), key);
}

export function setMeta(owner: Element, key: string, value: string | undefined): string {
  const name = metaTagOf(owner);
  const meta = descend(owner, 'annotation', 'appinfo', name);
  if (!meta) {
    const draft = { name, attributes: { [key]: value! } };
    if (value === undefined) return owner.source;
    const annotation = annotationOf(owner);
    if (annotation) return insertBelow(annotation, ['appinfo'], draft).text;
    return insertChild(owner, { name: 'annotation', children: [{ name: 'appinfo', children: [draft] }] }, 0).text;
  }
  const isLast = value === undefined && meta.attributes.size === 1 && meta.attributes.has(key);
  return isLast ? prune(meta, owner) : setAttribute(meta, key, value);
}

/** Beside its description, a schema has an annotation for each further section of its documentation. */
function annotationOf(owner: Element, section?: string): Element | undefined {
  return childrenOf(owner, 'annotation').find(
    (one) => valueOf(descend(one, 'appinfo', 'meta.section'), 'type')?.toLowerCase() === section,
  );
}

export function documentationElementOf(owner: Element, section?: string): Element | undefined {
  return descend(annotationOf(owner, section), 'documentation');
}

export function documentationOf(owner: Element, section?: string): string {
  return textOf(documentationElementOf(owner, section));
}

export function setDocumentation(owner: Element, text: string, section?: string): string {
  const existing = documentationElementOf(owner, section);
  if (existing || !text.trim()) return existing ? setText(existing, text) : owner.source;
  const documentation = { name: 'documentation', text: text.trim() };
  const annotation = annotationOf(owner, section);
  if (annotation) return insertChild(annotation, documentation).text;
  if (!section) return insertChild(owner, { name: 'annotation', children: [documentation] }, 0).text;
  const appinfo = { name: 'appinfo', children: [{ name: 'meta.section', attributes: { type: section } }] };
  return insertChild(owner, { name: 'annotation', children: [appinfo, documentation] }).text;
}

/** What the tree shows below a declaration. */
export function partsOf(element: Element): Element[] {
  const holder = element.name === 'element' ? descend(element, 'complexType') : element;
  return (
    holder?.children.filter(({ name }) => [...COMPOSITORS, 'element', 'attribute', 'complexType'].includes(name)) ?? []
  );
}

/** Adds an attribute or a compositor to an element, or a part to a compositor. */
export function addPart(owner: Element, draft: Draft): Placed {
  if (owner.name !== 'element') return insertBelow(owner, [], draft);
  if (valueOf(owner, 'type') !== 'string') return insertBelow(owner, ['complexType'], draft);
  // An element of the type "string" can have nothing but text.
  const plain = findAgain(owner, setAttribute(owner, 'type', undefined));
  const { text, key } = insertChild(plain, { name: 'complexType', attributes: { mixed: 'true' }, children: [draft] });
  return { text, key: `${key}/0` };
}

/** Declares an element after the others. With `holder`, a compositor, it also refers to it there. */
export function addElement(root: Element, name: string, holder?: Element): Placed {
  const attributes = { ref: name, minOccurs: '1', maxOccurs: 'unbounded' };
  const current = holder ? findAgain(root, insertChild(holder, { name: 'element', attributes }).text) : root;
  const index = current.children.findLastIndex((child) => child.name === 'element') + 1 || undefined;
  return insertChild(current, { name: 'element', attributes: { name }, children: [{ name: 'complexType' }] }, index);
}

/** The element and the references to it, the last in the file first, so that removing one moves none of the others. */
function usesOf(element: Element): Element[] {
  const name = valueOf(element, 'name');
  const isShared = element.name === 'element' && name !== undefined && !element.parent!.parent;
  const all = isShared ? everyElement(element.parent!) : [element];
  return all.filter((one) => one === element || (one.name === 'element' && valueOf(one, 'ref') === name)).reverse();
}

/** Renames an element, and the references to it. */
export function rename(element: Element, name: string): string {
  return usesOf(element).reduce(
    (text, one) => setAttribute(findAgain(one, text), one === element ? 'name' : 'ref', name),
    element.source,
  );
}

/** Removes a part. The references to an element are removed with it. */
export function removePart(element: Element): string {
  return usesOf(element).reduce((text, one) => removeElement(findAgain(one, text)), element.source);
}

export function holdsText(element: Element): boolean {
  return valueOf(element, 'type') === 'string' || valueOf(descend(element, 'complexType'), 'mixed') === 'true';
}

export function setHoldsText(element: Element, holds: boolean): string {
  const type = descend(element, 'complexType');
  return type
    ? setAttribute(type, 'mixed', holds ? 'true' : undefined)
    : setAttribute(element, 'type', holds ? 'string' : undefined);
}

export function typeOf(attribute: Element): AttributeType {
  const kind = metaOf(attribute, 'kind');
  if (kind === 'java' || kind === 'resource' || kind === 'identifier') return kind;
  return /^(\w+:)?boolean$/.test(valueOf(attribute, 'type') ?? '') ? 'boolean' : 'string';
}

/** Changes the type, and removes the settings that only the old type had. */
export function setType(attribute: Element, type: AttributeType): string {
  if (type === typeOf(attribute)) return attribute.source;
  return inTurn(
    attribute,
    (one) => setValues(one, []),
    (one) => setMeta(one, 'kind', type === 'string' || type === 'boolean' ? undefined : type),
    (one) => setMeta(one, 'basedOn', undefined),
    (one) => setAttribute(one, 'type', type === 'boolean' ? type : 'string'),
  );
}

export function setUse(attribute: Element, use: string): string {
  return inTurn(
    attribute,
    (one) => setAttribute(one, 'use', use === 'optional' ? undefined : use),
    (one) => setAttribute(one, 'value', use === 'default' ? (valueOf(one, 'value') ?? '') : undefined),
  );
}

function enumerationsOf(attribute: Element): Element[] {
  return childrenOf(descend(attribute, 'simpleType', 'restriction'), 'enumeration');
}

export function valuesOf(attribute: Element): string[] {
  return enumerationsOf(attribute).map((one) => valueOf(one, 'value') ?? '');
}

/** Rewrites only the values that differ. Unchanged values at the start and the end of the list keep their text. */
export function setValues(attribute: Element, values: readonly string[]): string {
  const old = valuesOf(attribute);
  const index = Array.from({ length: Math.max(old.length, values.length) }).findIndex(
    (_, at) => old[at] !== values[at],
  );
  if (index < 0) return attribute.source;
  const restriction = descend(attribute, 'simpleType', 'restriction');
  const typed =
    (type: string | undefined): Step =>
    (one) =>
      setAttribute(one, 'type', type);
  if (values.length === 0) return inTurn(attribute, () => removeElement(restriction!.parent!), typed('string'));
  const draft = { name: 'enumeration', attributes: { value: values[index]! } };
  const here = enumerationsOf(attribute)[index];
  const step = (): string => {
    if (!restriction) {
      const leaf = { name: 'restriction', attributes: { base: 'string' }, children: [draft] };
      return inTurn(attribute, (one) => insertBelow(one, ['simpleType'], leaf).text, typed(undefined));
    }
    if (values.length > old.length)
      return insertChild(restriction, draft, here && restriction.children.indexOf(here)).text;
    return values.length < old.length ? removeElement(here!) : setAttribute(here!, 'value', values[index]);
  };
  return inTurn(attribute, step, (one) => setValues(one, values));
}

/** The two halves of `basedOn="superclass:interface"`. A single name is taken for an interface. */
export function basesOf(attribute: Element): [superclass: string, implemented: string] {
  const basedOn = metaOf(attribute, 'basedOn') ?? '';
  const colon = basedOn.indexOf(':');
  return [basedOn.slice(0, Math.max(colon, 0)), basedOn.slice(colon + 1)];
}

export function setBases(attribute: Element, superclass: string, implemented: string): string {
  return setMeta(attribute, 'basedOn', superclass || implemented ? `${superclass}:${implemented}` : undefined);
}

export function writeSchema(bundle: string, id: string, name: string): string {
  return `<?xml version="1.0" encoding="UTF-8"?>
<schema targetNamespace="${escapeValue(bundle)}" xmlns="http://www.w3.org/2001/XMLSchema">
  <annotation>
    <appinfo>
      <meta.schema plugin="${escapeValue(bundle)}" id="${escapeValue(id)}" name="${escapeValue(name)}"/>
    </appinfo>
    <documentation>${escapeText(name)}</documentation>
  </annotation>

  <element name="extension">
    <complexType>
      <sequence/>
      <attribute name="point" type="string" use="required"/>
      <attribute name="id" type="string"/>
      <attribute name="name" type="string"/>
    </complexType>
  </element>
</schema>
`;
}
