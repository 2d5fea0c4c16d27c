/** The elements that the validator knows without a handler. */
import type { Located, XmlElement } from '../common/index';
import { checkBean } from './classes';
import type { Fault } from './fault';

export const BEANS_URI = 'http://www.springframework.org/schema/beans';

/** `p:owner="Ada"` and `p:owner-ref="ada"` are short for a `<property name="owner">`. */
const SHORT_PROPERTY = /^\{http:\/\/www\.springframework\.org\/schema\/p\}(.+?)(?:-ref)?$/;

const CORE_ELEMENTS = `alias arg-type array attribute bean beans constructor-arg description entry idref import key list
  lookup-method map meta null prop property props qualifier ref replaced-method set value`.split(/\s+/);

type ById = ReadonlyMap<string | undefined, XmlElement>;

/** Older files name a DTD, and have no namespace. */
export function isCore(element: XmlElement, name: string = element.name): boolean {
  return element.name === name && (element.uri === BEANS_URI || element.uri === '');
}

export async function checkCoreElement(element: XmlElement, byId: ById): Promise<Fault[]> {
  const { name, tag, at } = element;
  if (name === 'bean') return checkBeanElement(element, byId);
  if (CORE_ELEMENTS.includes(name)) return [];
  return [{ code: 'misused-element', message: `<${tag}> is not an element of a beans file.`, at }];
}

async function checkBeanElement(bean: XmlElement, byId: ById): Promise<Fault[]> {
  const elements = bean.children.filter((child) => isCore(child, 'property'));
  const nameless = elements
    .filter(({ attributes }) => !attributes.name?.value)
    .map(({ tag, at }) => ({ code: 'misused-element', message: `<${tag}> needs a "name" attribute.`, at }));
  const properties = [
    ...Object.entries(bean.attributes).map(([key, { at }]) => ({ value: SHORT_PROPERTY.exec(key)?.[1], at })),
    ...elements.map(({ attributes }) => attributes.name),
  ].filter((property): property is Located => Boolean(property?.value));

  const lineage = lineageOf(bean, byId);
  const className = lineage.find(({ attributes }) => attributes.class)?.attributes.class;
  if (!className) return nameless;
  // What a factory method returns is known only once it has run.
  const isMade = lineage.some(({ attributes }) => attributes['factory-method']);
  const faults = await checkBean({ className, properties: isMade ? [] : properties });
  // A parent's missing class is reported at the parent.
  return [...nameless, ...faults.filter(({ code }) => bean.attributes.class || code !== 'class-not-found')];
}

/** The bean, the one that its `parent` attribute names, and so on. */
function lineageOf(bean: XmlElement, byId: ById): XmlElement[] {
  const lineage = new Set([bean]);
  for (const { attributes } of lineage) {
    const parent = attributes.parent && byId.get(attributes.parent.value);
    if (parent) lineage.add(parent);
  }
  return [...lineage];
}
