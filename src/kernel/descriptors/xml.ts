import { XMLParser } from 'fast-xml-parser';
import type { ElementData } from '../../common/contribution';
import { LIMITS } from './limits';
import { quote, Refusal, START } from './problems';
import { SourceText, trim } from './source-text';
import { asBuffer, decodeAs, detectEncoding } from './text';
import { checkWellFormed, type Outline, type Tag } from './well-formed';

export interface XmlDocument {
  readonly source: SourceText;
  /** Names come without their namespace prefix. As in Eclipse, `value` is the last run of text that is not blank. */
  readonly root: ElementData;
  readonly instructions: Outline['instructions'];
}

interface Node {
  readonly element?: readonly Node[];
  readonly ':@'?: Readonly<Record<string, string>>;
  readonly '#text'?: string;
  readonly '#cdata'?: readonly Node[];
}

const CHILDLESS: readonly ElementData[] = [];

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  cdataPropName: '#cdata',
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
  jPath: false,
  maxNestedTags: LIMITS.nestingDepth,
  // The parser refuses some names, such as "constructor". The outline has the real ones.
  transformTagName: (name) => (name.endsWith('/') ? 'element/' : 'element'),
});

/** Throws a `Refusal` unless the bytes are well-formed XML. An element named `prose` gets all the text inside it. */
export function parseXml(bytes: Uint8Array, prose?: string): XmlDocument {
  const source = new SourceText(decode(bytes));
  const { body, tags, instructions, entities } = checkWellFormed(source);
  let next = 0;

  const textOf = (node: Node): string =>
    node['#text'] === undefined
      ? (node['#cdata']?.[0]?.['#text'] ?? node.element?.map(textOf).join('') ?? '')
      : entities.decode(node['#text'], false);

  const convert = (node: Node, outerPrefixes: readonly string[]): ElementData => {
    const tag = tags[next++]!;
    const given = node[':@'] ?? {};
    const attributes: Record<string, string> = {};
    let prefixes = outerPrefixes;
    for (const key in given) if (key.startsWith('@xmlns:')) prefixes = [...prefixes, key.slice('@xmlns:'.length)];
    for (const key in given) {
      if (key === '@xmlns' || key.startsWith('@xmlns:')) continue;
      setAttribute(attributes, localName(key.slice(1), prefixes, tag), entities.decode(given[key]!, true));
    }
    const name = localName(tag.name, prefixes, tag);
    const children: ElementData[] = [];
    let value: string | null = null;
    let run = '';
    for (const child of node.element!) {
      if (child.element) {
        if (trim(run)) value = run;
        run = '';
        children.push(convert(child, prefixes));
      } else run += textOf(child);
    }
    if (trim(run)) value = run;
    return {
      name,
      attributes,
      value: name === prose ? textOf(node) : value,
      children: children.length > 0 ? children : CHILDLESS,
      line: tag.line,
      column: tag.column,
    };
  };

  return { source, root: convert((parser.parse(body) as Node[])[0]!, ['xml']), instructions };
}

/** Any name is safe, even `__proto__`. */
export function setAttribute(attributes: Record<string, string>, name: string, value: string): void {
  if (name === '__proto__') Object.defineProperty(attributes, name, { value, enumerable: true, writable: true });
  else attributes[name] = value;
}

/** Any name is safe, even `constructor`. */
export function getAttribute({ attributes }: ElementData, name: string): string | undefined {
  return Object.hasOwn(attributes, name) ? attributes[name] : undefined;
}

function localName(name: string, prefixes: readonly string[], tag: Tag): string {
  const colon = name.indexOf(':');
  if (colon <= 0) return name;
  const prefix = name.slice(0, colon);
  if (prefixes.includes(prefix)) return name.slice(colon + 1);
  throw new Refusal(
    'malformed-xml',
    tag,
    `The prefix of "${name}" is not declared.`,
    `Remove it, or add xmlns:${prefix}="…".`,
  );
}

/** Editors change a file's encoding and leave its declaration alone, so evident Unicode outranks what is declared. */
function decode(bytes: Uint8Array): string {
  const evident = detectEncoding(bytes);
  if (evident !== 'windows-1252') return decodeAs(evident, bytes);
  const declared = /^\s*<\?xml\s[^>]*encoding\s*=\s*["']([^"']+)/.exec(
    asBuffer(bytes).toString('latin1', 0, 1000),
  )?.[1];
  if (!declared || /^utf/i.test(declared)) return decodeAs(evident, bytes);
  try {
    const decoder = new TextDecoder(declared);
    return decoder.encoding === 'windows-1252' ? decodeAs('windows-1252', bytes) : decoder.decode(bytes);
  } catch {
    throw new Refusal(
      'malformed-xml',
      START,
      `The encoding ${quote(declared)} is not supported.`,
      'Save the file as UTF-8.',
    );
  }
}
