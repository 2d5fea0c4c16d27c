import { XMLParser } from 'fast-xml-parser';
import type { ElementData } from '../../protocol/contribution';
import { LIMITS } from './limits';
import { quote, Refusal, START } from './problems';
import { SourceText, trim } from './source-text';
import { declaredEncoding, decodeAs, detectEncoding } from './text';
import { checkWellFormed, type Outline, type Tag } from './well-formed';

export interface XmlDocument {
  readonly source: SourceText;
  /** Names come without their namespace prefix. As in Eclipse, `value` is the last run of text that is not blank. */
  readonly root: ElementData;
  readonly instructions: Outline['instructions'];
}

/** As the parser gives it. It refuses some names, such as `constructor`, so the real ones are in the outline. */
interface Node {
  readonly e?: readonly Node[];
  readonly '#text'?: string;
  readonly '#cdata'?: readonly Node[];
}

/** The namespace prefixes that an element and those around it declare. */
type Prefixes = readonly ReadonlySet<string>[];

const CHILDLESS: readonly ElementData[] = [];

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: true,
  cdataPropName: '#cdata',
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
  jPath: false,
  maxNestedTags: LIMITS.nestingDepth,
});

/** Throws a `Refusal` unless the bytes are well-formed XML. An element named `prose` gets all the text inside it. */
export function parseXml(bytes: Uint8Array, prose?: string): XmlDocument {
  const source = new SourceText(decode(bytes));
  const { body, tags, instructions, entities } = checkWellFormed(source);
  let next = 0;

  const textOf = (node: Node): string =>
    node['#text'] === undefined
      ? (node['#cdata']?.[0]?.['#text'] ?? node.e?.map(textOf).join('') ?? '')
      : entities.decode(node['#text'], false);

  const convert = (node: Node, outerPrefixes: Prefixes): ElementData => {
    const tag = tags[next++]!;
    const prefixes = tag.usesNamespaces ? withPrefixesOf(tag, outerPrefixes) : outerPrefixes;
    const attributes = tag.usesNamespaces ? localAttributes(tag, prefixes) : tag.attributes;
    const name = localName(tag.name, prefixes, tag);
    const children: ElementData[] = [];
    let value: string | null = null;
    let run = '';
    for (const child of node.e!) {
      if (child.e) {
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

  return { source, root: convert((parser.parse(body) as Node[])[0]!, []), instructions };
}

function withPrefixesOf({ attributes }: Tag, outer: Prefixes): Prefixes {
  return [...outer, new Set(Object.keys(attributes).flatMap((name) => /^xmlns:(.*)/.exec(name)?.[1] ?? []))];
}

function localAttributes(tag: Tag, prefixes: Prefixes): Record<string, string> {
  const entries = Object.entries(tag.attributes).filter(([name]) => !/^xmlns(:|$)/.test(name));
  return Object.fromEntries(entries.map(([name, value]) => [localName(name, prefixes, tag), value]));
}

function localName(name: string, prefixes: Prefixes, tag: Tag): string {
  const colon = name.indexOf(':');
  if (colon <= 0) return name;
  const prefix = name.slice(0, colon);
  if (prefix === 'xml' || prefixes.some((declared) => declared.has(prefix))) return name.slice(colon + 1);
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
  if (evident.startsWith('utf')) return decodeAs(evident, bytes);
  const declared = declaredEncoding(bytes);
  if (!declared) return decodeAs(evident, bytes);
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
