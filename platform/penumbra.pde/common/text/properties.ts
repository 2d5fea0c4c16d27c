/** The translations of `%keys`, in a .properties file. */
import { read, respell, type Span, type Spelling, splice } from './splice';

export interface Properties {
  readonly source: string;
  /** Where each key's value is written. */
  readonly values: ReadonlyMap<string, Span>;
}

const BLANK = String.raw`(?:[ \t\f]|\\\n)*`;
const LINE = new RegExp(
  String.raw`[ \t\f]*(?:[#!][^\n]*|((?:\\\n[ \t\f]*|\\[^]|[^\\=: \t\f\n])*)${BLANK}[=:]?${BLANK}((?:\\[^]?|[^\\\n])*))\n?`,
  'dg',
);
const CONTROLS: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };

/** Whatever is not ASCII is written by its number, which is right in any encoding. */
const ESCAPED: Spelling = {
  pieces: /\\u[\da-fA-F]{4}|\\\n[ \t\f]*|\\[^]?|[^]/g,
  decode(piece) {
    if (piece[0] !== '\\') return piece;
    if (piece[1] === '\n') return '';
    if (piece.length === 6) return String.fromCharCode(Number.parseInt(piece.slice(2), 16));
    return CONTROLS[piece.slice(1)] ?? piece.slice(1);
  },
  encode: (text) =>
    text.replace(/[^ -~]|\\/g, (one) => {
      const short = one === '\\' ? one : Object.keys(CONTROLS).find((key) => CONTROLS[key] === one);
      return `\\${short ?? `u${one.charCodeAt(0).toString(16).padStart(4, '0')}`}`;
    }),
};

export function readProperties(source: string): Properties {
  const values = new Map<string, Span>();
  for (const { 1: key, indices } of source.matchAll(LINE)) {
    if (key) values.set(read(key, ESCAPED), { start: indices![2]![0], end: indices![2]![1] });
  }
  return { source, values };
}

/** The key in `%key` or `%key fallback`. */
export function keyOf(value: string): string | undefined {
  return /^\s*%([^%\s]\S*)/.exec(value)?.[1];
}

export function translationOf({ source, values }: Properties, key: string): string | undefined {
  const span = values.get(key);
  return span && read(source.slice(span.start, span.end), ESCAPED);
}

/** What people see of a value. */
export function translate(properties: Properties | undefined, value: string): string {
  const key = keyOf(value);
  return (key && properties && translationOf(properties, key)) || value;
}

/** A new key comes last. */
export function setTranslation({ source, values }: Properties, key: string, value: string): string {
  const old = values.get(key);
  // At the start of a value or of a continued line, a reader would skip these.
  const guard = (written: string): string => written.replace(/^(\\\n[ \t\f]*)*(?=[ \t\f=:])/, '\\');
  if (!old) {
    const ending = /(?<!\\)(\\\\)*\\\n?$/.test(source) ? '\n\n' : /[^\n]$/.test(source) ? '\n' : '';
    return `${source}${ending}${ESCAPED.encode(key).replace(/[=:#! ]/g, '\\$&')}=${guard(ESCAPED.encode(value))}\n`;
  }
  if (translationOf({ source, values }, key) === value) return source;
  const respelled = guard(respell(source.slice(old.start, old.end), value, ESCAPED));
  const written = read(respelled, ESCAPED) === value ? respelled : guard(ESCAPED.encode(value));
  return splice(source, old, (/[=: \t\f\n]/.test(source[old.start - 1]!) ? '' : '=') + written);
}
