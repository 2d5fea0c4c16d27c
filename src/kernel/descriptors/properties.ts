/** Java's .properties files, and Eclipse's `%key` translation. */
import { type Fault, fault } from './problems';
import { trim } from './source-text';
import { decodeText } from './text';

export type Properties = ReadonlyMap<string, string>;

const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };
// Unlike Java, these patterns treat a no-break space as a space, since text that is copied from a web page often has
// them.
const INDENT = /^[ \t\f\xa0]+/;
const KEY_END = /\\.|[=: \t\f\xa0]/g;
const SEPARATOR = /^[ \t\f\xa0]*[=:]?[ \t\f\xa0]*/;

/** If `starts` is given, the line of each key is noted there. */
export function parseProperties(bytes: Uint8Array, faults: Fault[], starts?: Map<string, number>): Properties {
  const properties = new Map<string, string>();
  const lines = decodeText(bytes).split(/\r\n?|\n/);
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let part = lines[index]!.replace(INDENT, '');
    if (part === '' || part[0] === '#' || part[0] === '!') continue;
    let text = '';
    while (continues(part)) {
      text += part.slice(0, -1);
      part = lines[++index]?.replace(INDENT, '') ?? '';
    }
    text += part;
    const unescape = (escaped: string): string =>
      !escaped.includes('\\')
        ? escaped
        : escaped.replace(/\\(u[\da-fA-F]{4}|.)/gs, (whole, code: string) => {
            if (code.length > 1) return String.fromCharCode(Number.parseInt(code.slice(1), 16));
            if (code !== 'u') return ESCAPES[code] ?? code;
            if (faults.at(-1)?.line !== line) faults.push(badEscape(line));
            return whole;
          });
    const end = endOfKey(text);
    const key = unescape(text.slice(0, end));
    properties.set(key, unescape(text.slice(end).replace(SEPARATOR, '')));
    starts?.set(key, line);
  }
  return properties;
}

/** The line that `parseProperties` reads as this key and this text. */
export function formatProperty(key: string, text: string): string {
  const escape = (character: string): string =>
    `\\${Object.keys(ESCAPES).find((code) => ESCAPES[code] === character) ?? character}`;
  return `${key.replace(/[\\=:#! \t\n\r\f\xa0]/g, escape)}=${text.replace(/[\\\t\n\r\f]|^[ \xa0]/g, escape)}`;
}

function badEscape(line: number): Fault {
  const message = '"\\u" is not followed by four hexadecimal digits, and is kept as it is.';
  return fault('malformed-properties', { line, column: 1 }, message, 'Write "\\\\" for a backslash.');
}

function continues(line: string): boolean {
  let backslashes = 0;
  while (line[line.length - 1 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 1;
}

function endOfKey(text: string): number {
  KEY_END.lastIndex = 0;
  for (let match = KEY_END.exec(text); match; match = KEY_END.exec(text)) {
    if (match[0].length === 1) return match.index;
  }
  return text.length;
}

/** The endings of a locale's file names, most specific first: `_de_CH`, `_de` and the empty one for `de-CH`. */
export function localeSuffixes(locale: string): string[] {
  const [language = '', ...rest] = locale.replace(/[.@].*/, '').split(/[-_]/);
  const parts = [language.toLowerCase(), ...rest.filter((part) => !/^[A-Z][a-z]{3}$/.test(part))].filter(Boolean);
  return [...parts.map((_, dropped) => `_${parts.slice(0, parts.length - dropped).join('_')}`), ''];
}

/** Trims a value and translates `%key` or `%key fallback`. The first table that has the key wins. */
export function translate(value: string, tables: readonly Properties[]): string {
  const text = trim(value);
  if (text[0] !== '%') return text;
  if (text[1] === '%') return text.slice(1);
  const space = text.indexOf(' ');
  return lookUp(text.slice(1, space < 0 ? undefined : space), tables) ?? text.slice(space + 1);
}

export function lookUp(key: string, tables: readonly Properties[]): string | undefined {
  for (const table of tables) {
    const value = table.get(key);
    if (value !== undefined) return value;
  }
  return undefined;
}
