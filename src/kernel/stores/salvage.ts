/** Reads a stored file that somebody has edited by hand. Comments and trailing commas do not count as mistakes. */
import { isDeepStrictEqual } from 'node:util';
import {
  applyEdits,
  findNodeAtLocation,
  getNodeValue,
  modify,
  type Node,
  type ParseError,
  parseTree,
  visit,
} from 'jsonc-parser';
import type { Position } from '../../protocol/contribution';
import { type Guard, isRecord } from '../../util/guards';
import { quote } from '../descriptors/problems';
import { SourceText } from '../descriptors/source-text';

export interface Salvage {
  /** As the file states it, if it does. */
  readonly version?: number;
  /** Absent if nothing could be used. */
  readonly value?: unknown;
  /** What was left out, and why, each with its line. */
  readonly slips: readonly string[];
}

type Table = Record<string, unknown>;

/**
 * What may follow a value. If anything else follows, the parser has read only a part of the value, as with `2,5` or
 * `"a "b""`.
 */
const AFTER_VALUE = /[ \t]*([,}](?![ \t]*[\d.])|[/\n])|[ \t]+"/y;

/** Keeps each entry that `isValid` accepts among the defaults in `initial`. */
export function salvage(text: string, initial: unknown, isValid: Guard): Salvage {
  const source = new SourceText(text);
  const errors: ParseError[] = [];
  const root = parseTree(source.text, errors, { allowTrailingComma: true });
  if (root?.type !== 'object') return { slips: ['it holds no JSON object'] };
  const slips: { line: number; what: string }[] = [];
  const lineOf = ({ offset }: Node | ParseError): number => source.positionAt(offset).line;
  const slip = (place: Node | ParseError, what: string): void => void slips.push({ line: lineOf(place), what });
  const errorsAt = new Set(errors.map(({ offset }) => offset));
  let kept = 0;

  const isWhole = (node: Node): boolean => {
    AFTER_VALUE.lastIndex = node.offset + node.length;
    return AFTER_VALUE.test(source.text) && isSound(node);
  };
  const isSound = ({ offset, children = [] }: Node): boolean => !errorsAt.has(offset) && children.every(isSound);
  const excerpt = ({ offset, length }: Node): string =>
    source.text.slice(offset, offset + Math.min(length, 40)).replace(/\s+/g, ' ') + (length > 40 ? '…' : '');

  const readTable = (table: Node, defaults: Table, accepts: Guard): Table => {
    const entries = new Map<string, unknown>();
    for (const property of table.children!) {
      const [key, node] = partsOf(property);
      const acceptsHere: Guard = (value) => accepts({ ...defaults, [key]: value });
      const inner = Object.hasOwn(defaults, key) && defaults[key];
      if (isRecord(inner) && node?.type === 'object') entries.set(key, readTable(node, inner, acceptsHere));
      else if (!node || !isWhole(node)) slip(property, `the value of ${quote(key)} cannot be read`);
      else if (!acceptsHere(valueOf(node))) slip(property, `${quote(key)} cannot be ${excerpt(node)}`);
      else {
        if (entries.has(key)) slip(property, `${quote(key)} is given again, so its earlier value does not count`);
        entries.set(key, valueOf(node));
        kept++;
      }
    }
    return { ...defaults, ...Object.fromEntries(entries) };
  };

  const content = contentOf(root);
  for (const property of content === root ? [] : root.children!) {
    const [key, node] = partsOf(property);
    if (key !== 'version' && !(content && node === content)) slip(property, `${quote(key)} is not inside "value"`);
  }
  const isTable = content?.type === 'object' && isRecord(initial);
  const value = isTable ? readTable(content, initial, isValid) : content && valueOf(content);
  const named = new Set(slips.map(({ line }) => line));
  const lines = source.text.split('\n');
  for (const error of errors) {
    const line = lineOf(error);
    if (named.has(line)) continue;
    named.add(line);
    slip(error, error.length === 0 ? 'the file ends too early' : `${quote(lines[line - 1]!.trim())} is not JSON`);
  }
  if (!isValid(value) && slips.length === 0) slip(root, 'its content has the wrong shape');
  return {
    version: Number(findNodeAtLocation(root, ['version'])?.value) || undefined,
    value: isValid(value) && (kept > 0 || slips.length === 0) ? value : undefined,
    slips: slips.sort((a, b) => a.line - b.line).map(({ line, what }) => `line ${line}: ${what}`),
  };
}

/**
 * If the text has comments, gives it with only those entries changed that differ from `value`. Gives nothing for any
 * other text.
 */
export function keepComments(text: string, value: unknown, initial: unknown, isValid: Guard): string | undefined {
  const comments = commentsIn(text);
  const root = comments.length > 0 ? parseTree(text, [], { allowTrailingComma: true }) : undefined;
  const content = root && contentOf(root);
  if (content?.type !== 'object' || !isRecord(value)) return undefined;
  const [before, after] = [valueOf(content), JSON.parse(JSON.stringify(value))] as [Table, Table];
  const formattingOptions = { insertSpaces: true, tabSize: 2 };
  let edited = text;
  for (const key of Object.keys({ ...before, ...after })) {
    if (isDeepStrictEqual(before[key], after[key])) continue;
    const path = content === root ? [key] : ['value', key];
    // A new entry goes first, where it cannot come between an old one and the comment behind that.
    edited = applyEdits(edited, modify(edited, path, after[key], { formattingOptions, getInsertionIndex: () => 0 }));
  }
  const read = salvage(edited, initial, isValid);
  const isRight = read.slips.length === 0 && isDeepStrictEqual(read.value, { ...(initial as Table), ...after });
  if (!isRight)
    edited = `${JSON.stringify(content === root ? after : { ...(valueOf(root!) as Table), value }, null, 2)}\n`;
  // The library takes the comments around a removed entry along with it. They go to the end of the file.
  const kept = new Set(commentsIn(edited));
  return [edited.trimEnd(), ...comments.filter((comment) => !kept.has(comment)), ''].join('\n');
}

function commentsIn(text: string): string[] {
  const comments: string[] = [];
  if (!/\/[/*]/.test(text)) return comments;
  visit(text, { onComment: (offset, length) => void comments.push(text.slice(offset, offset + length)) });
  return comments;
}

/** Where each entry of the stored value stands. */
export function placesIn(text: string): Map<string, Position> {
  const source = new SourceText(text);
  const root = parseTree(source.text);
  const content = root?.type === 'object' ? contentOf(root) : undefined;
  const properties = content?.type === 'object' ? content.children! : [];
  return new Map(properties.map((property) => [partsOf(property)[0], source.positionAt(property.offset)]));
}

/** Someone who writes the file from nothing may well leave out the `{ version, value }` around it. */
function contentOf(root: Node): Node | undefined {
  return findNodeAtLocation(root, ['value']) ?? (findNodeAtLocation(root, ['version']) ? undefined : root);
}

function partsOf({ children: [key, value] = [] }: Node): [key: string, value?: Node] {
  return [String(key?.value), value];
}

/** The library's own objects have no prototype. */
function valueOf(node: Node): unknown {
  return structuredClone(getNodeValue(node));
}
