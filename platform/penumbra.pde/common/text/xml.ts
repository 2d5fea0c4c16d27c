/** An XML file as elements that know their place in its text. */
import { parseXml, XmlComment, type XmlElement, XmlError, XmlNode, XmlText } from '@rgrove/parse-xml';
import { lineAt, type Parsed, type Span } from './splice';

export interface Attribute extends Span {
  readonly value: string;
  /** The blanks before it, with which its span starts. */
  readonly gap: string;
  /** What stands between its quotes. */
  readonly quoted: Span;
}

export interface Element extends Span {
  /** The whole file. */
  readonly source: string;
  /** Its position among the elements, such as `/2/0`, by which it is found again after a change. The root's is empty. */
  readonly key: string;
  /** Without its namespace prefix. */
  readonly name: string;
  readonly tag: string;
  readonly attributes: ReadonlyMap<string, Attribute>;
  /** What stands between its tags. `<a/>` has none. */
  readonly content?: Span;
  readonly parent?: Element;
  readonly children: readonly Element[];
  /** Its own text and CDATA sections, unless they are blank. */
  readonly texts: readonly Span[];
  /** Where the comments on the lines right above it start. Without such comments, where the element starts. */
  readonly lead: number;
}

/** Only ever applied to a tag that is known to be well-formed. */
const ATTRIBUTE = /([ \t\n]+)([^ \t\n=/>]+)[ \t\n]*=[ \t\n]*(?:"([^"]*)"|'([^']*)')/y;
const LARGEST = 8 * 2 ** 20;

export function readXml(source: string): Parsed<Element> {
  if (source.length > LARGEST) return { fault: { message: 'A descriptor may have 8 MiB at most', line: 1 } };
  // The platform forgives blanks before the XML declaration.
  const shift = Math.max(0, source.search(/\S/));
  try {
    const { root } = parseXml(source.slice(shift), {
      includeOffsets: true,
      preserveCdata: true,
      preserveComments: true,
      // An entity of the file's own is shown, and kept, as it is written.
      resolveUndefinedEntity: (entity) => (source.includes(`<!ENTITY ${entity.slice(1, -1)}`) ? entity : undefined),
    });
    return { model: convert(source, shift, root!, '', root!.start + shift) };
  } catch (error) {
    if (error instanceof RangeError) return { fault: { message: 'Its elements are nested too deeply', line: 1 } };
    if (!(error instanceof XmlError)) throw error;
    const message = error.message.replace(/ \(line \d+, column \d+\)[^]*/, '');
    return { fault: { message, line: error.line + lineAt(source, shift) - 1 } };
  }
}

function convert(
  source: string,
  shift: number,
  node: XmlElement,
  key: string,
  lead: number,
  parent?: Element,
): Element {
  const spanOf = (one: XmlNode): Span => ({ start: one.start + shift, end: Math.min(one.end + shift, source.length) });
  const { start, end } = spanOf(node);
  const attributes = new Map<string, Attribute>();
  let at = (ATTRIBUTE.lastIndex = start + 1 + node.name.length);
  for (let match; (match = ATTRIBUTE.exec(source));) {
    const [, gap = '', name = '', doubled, single] = match;
    at = ATTRIBUTE.lastIndex;
    const quoted = { start: at - 1 - (doubled ?? single)!.length, end: at - 1 };
    attributes.set(name, { start: match.index, end: at, value: node.attributes[name]!, gap, quoted });
  }
  const opened = source.indexOf('>', at) + 1;
  const content = opened === end ? undefined : { start: opened, end: source.lastIndexOf('<', end - 1) };
  const name = node.name.slice(node.name.indexOf(':') + 1);
  const [children, texts]: [Element[], Span[]] = [[], []];
  const element = { source, key, name, tag: node.name, start, end, lead, attributes, content, parent, children, texts };

  let comment: number | undefined;
  for (const child of node.children) {
    const span = spanOf(child);
    if (child.type === XmlNode.TYPE_ELEMENT) {
      const childKey = `${key}/${children.length}`;
      children.push(convert(source, shift, child as XmlElement, childKey, comment ?? span.start, element));
    } else if (child instanceof XmlText && /\S/.test(child.text)) texts.push(span);

    if (child instanceof XmlComment) comment ??= indentAt(source, span.start) === undefined ? undefined : span.start;
    else if (!(child instanceof XmlText && /^[ \t]*\n?[ \t]*$/.test(child.text))) comment = undefined;
  }
  return element;
}

/** The blanks from the start of the line to `offset`; nothing if more than blanks stand there. */
export function indentAt(source: string, offset: number): string | undefined {
  let start = offset;
  while (source[start - 1] === ' ' || source[start - 1] === '\t') start--;
  return start === 0 || source[start - 1] === '\n' ? source.slice(start, offset) : undefined;
}

export function valueOf(element: Element | undefined, attribute: string): string | undefined {
  return element?.attributes.get(attribute)?.value;
}

/** Letter case is ignored, since Eclipse writes both `appinfo` and `appInfo`. */
export function childrenOf(element: Element | undefined, name: string): Element[] {
  return element?.children.filter((child) => child.name.toLowerCase() === name.toLowerCase()) ?? [];
}

/** The first element that these names lead to, each a child of the one before. */
export function descend(element: Element | undefined, ...[name, ...rest]: readonly string[]): Element | undefined {
  if (name === undefined) return element;
  return childrenOf(element, name)
    .map((child) => descend(child, ...rest))
    .find(Boolean);
}

/** The element and all that lies inside it, in the order of the file. */
export function everyElement(element: Element): Element[] {
  return [element, ...element.children.flatMap(everyElement)];
}

/** The element that has the place of `element` in a later version of its file. */
export function findAgain({ key }: Element, source: string): Element {
  const steps = key.split('/').slice(1);
  return steps.reduce((parent, step) => parent.children[Number(step)]!, readXml(source).model!);
}
