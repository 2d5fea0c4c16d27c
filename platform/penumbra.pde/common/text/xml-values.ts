/** Reads and changes an element's attributes and text. */
import { parseXml } from '@rgrove/parse-xml';
import { insertAt, read, respell, type Span, type Spelling, splice } from './splice';
import { type Element, indentAt } from './xml';

const NAMED: Readonly<Record<string, string>> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos' };
const CDATA = /^<!\[CDATA\[([^]*)\]\]>$/;

/** Why XML cannot hold a text, even with escapes; nothing if it can. */
export function faultOfText(text: string): string | undefined {
  const code = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.exec(text)?.[0].charCodeAt(0);
  if (code === undefined) return undefined;
  return `XML cannot hold the character U+${code.toString(16).toUpperCase().padStart(4, '0')}.`;
}

function escape(text: string, unsafe: RegExp): string {
  const fault = faultOfText(text);
  if (fault) throw new Error(fault);
  return text.replace(unsafe, (one) => `&${NAMED[one] ?? `#${one.charCodeAt(0)}`};`);
}

function unescape(piece: string): string {
  return piece[0] === '&' ? parseXml(`<a>${piece}</a>`, { ignoreUndefinedEntities: true }).text : piece;
}

/** A line break or a tab is written by its number, because a reader takes a plain one for a space. */
export function escapeValue(value: string, quote = '"'): string {
  return escape(value, quote === '"' ? /[&<"\t\n\r]/g : /[&<'\t\n\r]/g);
}

export function escapeText(text: string): string {
  return escape(text, /[&<>\r]/g);
}

/** Without a value, the attribute is removed. A new one comes last, laid out like the one before it. */
export function setAttribute(element: Element, name: string, value: string | undefined): string {
  const { source, attributes } = element;
  const old = attributes.get(name);
  if (value === undefined) return old ? splice(source, old, '') : source;
  if (!old) {
    const last = [...attributes.values()].at(-1);
    const quote = last ? source[last.end - 1]! : '"';
    const written = `${last?.gap ?? ' '}${name}=${quote}${escapeValue(value, quote)}${quote}`;
    return insertAt(source, last?.end ?? element.start + 1 + element.tag.length, written);
  }
  const spelling: Spelling = {
    pieces: /&[^;]+;|[^]/gu,
    decode: (piece) => (piece === '\t' || piece === '\n' ? ' ' : unescape(piece)),
    encode: (text) => escapeValue(text, source[old.end - 1]),
  };
  return splice(source, old.quoted, respell(source.slice(old.quoted.start, old.quoted.end), value, spelling));
}

/** A run of text without the blanks around it, and how it is spelled. Lines that are indented alike lose the indent. */
function proseAt(source: string, { start, end }: Span): { span: Span; written: string; spelling: Spelling } {
  const cdata = CDATA.exec(source.slice(start, end))?.[1];
  const whole = cdata ?? source.slice(start, end);
  const written = whole.trim();
  const from = start + (cdata === undefined ? 0 : '<![CDATA['.length) + whole.length - whole.trimStart().length;
  const first = indentAt(source, from) ?? '';
  const lines = written.split('\n').slice(1);
  const indent = lines.every((line) => line.startsWith(first) || !line.trim()) ? first : '';
  const spelling: Spelling = {
    pieces: new RegExp(`\\n(?:${indent})?|${cdata === undefined ? '&[^;]+;|' : ''}[^]`, 'gu'),
    decode: (piece) => (piece[0] === '\n' ? '\n' : cdata === undefined ? unescape(piece) : piece),
    encode: (text) => (cdata === undefined ? escapeText(text) : text).replace(/\n(?!\n)/g, `\n${indent}`),
  };
  return { span: { start: from, end: from + written.length }, written, spelling };
}

/** The element's own text, trimmed. Parts that a comment or a child separates each start a line. */
export function textOf(element: Element | undefined): string {
  const parts = element?.texts.map((span) => proseAt(element.source, span)) ?? [];
  return parts.map(({ written, spelling }) => read(written, spelling)).join('\n');
}

/** Comments and children stay, and so do the blanks around the text, which is trimmed. */
export function setText(element: Element, typed: string): string {
  const text = typed.trim();
  const escaped = escapeText(text);
  const { content, texts, end, tag } = element;
  if (text === textOf(element)) return element.source;
  if (!content) return splice(element.source, { start: end - 2, end }, `>${escaped}</${tag}>`);
  const [first, ...others] = texts;
  if (!first) {
    const ownLine = /^[ \t]*\n[ \t]*(?=\n)/.exec(element.source.slice(content.start, content.end));
    return insertAt(element.source, content.start + (ownLine?.[0].length ?? 0), escaped);
  }
  const source = others.reduceRight((rest, span) => splice(rest, proseAt(rest, span).span, ''), element.source);
  const { span, written, spelling } = proseAt(source, first);
  const respelled = respell(written, text, spelling);
  // Neither plain text nor a CDATA section can hold these as they are.
  const isUnsafe = /\]\]>|\r/.test(respelled);
  return isUnsafe ? splice(source, first, escaped) : splice(source, span, respelled);
}
