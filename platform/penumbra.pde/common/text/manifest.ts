/** A MANIFEST.MF as headers and clauses that know their place in its text. */
import { insertAt, lineAt, type Parsed, read, respell, type Span, type Spelling, splice, swap } from './splice';

export interface Manifest {
  readonly source: string;
  /** By their names in lower case. Of two with one name, the last counts. */
  readonly headers: ReadonlyMap<string, Header>;
  /** Where the last header ends, before its line break. */
  readonly end: number;
}

interface Header extends Span {
  readonly value: Span;
  /** Empty unless the header is a list. */
  readonly clauses: readonly Clause[];
}

/** `name;name;attribute=value;directive:=value` */
interface Clause extends Span {
  readonly names: Word[];
  /** A directive's key ends in a colon. Each span starts where the part before it ends. */
  readonly parameters: Map<string, Span & { readonly value: Word }>;
  end: number;
}

interface Word extends Span {
  readonly text: string;
}

/** One name in a list. Several may share a clause, and so its parameters. */
export interface Entry {
  readonly manifest: Manifest;
  readonly header: string;
  readonly name: string;
  readonly clause: Clause;
  readonly word: Word;
}

const LISTS = /^(bundle-(symbolicname|classpath)|fragment-host|require-bundle|(im|ex)port-package)$/;
const HEADER = /([^\s:][^:\n]*):((?:.|\n |[\u2028\u2029])*)(?:\n|$)/y;
/** A separator, or a word, which may be broken over lines anywhere. */
const TOKEN = /\s*(?:([;,=])|("(?:[^"\\]|\\(?:\n )?[^])*"|[^\s;,="](?:[^;,="]*[^\s;,="])?)|$)/y;
const PLAIN: Spelling = { pieces: /\n |[^]/gu, decode: (piece) => (piece === '\n ' ? '' : piece), encode: String };

export function readManifest(source: string): Parsed<Manifest> {
  const headers = new Map<string, Header>();
  let [at, end] = [0, 0];
  while (at < source.length && source[at] !== '\n') {
    HEADER.lastIndex = at;
    const [whole, name, value] = HEADER.exec(source) ?? [];
    if (!whole)
      return { fault: { message: 'This line is neither a header nor continues one', line: lineAt(source, at) } };
    end = at + name!.length + 1 + value!.length;
    const span = { start: end - value!.length, end };
    const key = name!.trim().toLowerCase();
    const clauses = LISTS.test(key) ? readClauses(source.slice(0, end), span.start) : [];
    if (typeof clauses === 'number') {
      const message = `${name} has a comma, a semicolon or a quotation mark too many or too few`;
      return { fault: { message, line: lineAt(source, clauses) } };
    }
    headers.set(key, { start: at, end, value: span, clauses });
    at += whole.length;
  }
  return { model: { source, headers, end } };
}

/** Reads from `at` to the end of `text`. Gives the offset of the first fault, if there is one. */
function readClauses(text: string, at: number): Clause[] | number {
  const clauses: Clause[] = [];
  const next = (): Word | string | undefined => {
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(text);
    if (!match) return undefined;
    at = TOKEN.lastIndex;
    const joined = match[2]?.replaceAll('\n ', '');
    const unquoted = joined?.[0] === '"' ? joined.slice(1, -1).replace(/\\(.)/g, '$1') : joined;
    return match[2] ? { start: at - match[2].length, end: at, text: unquoted! } : (match[1] ?? '');
  };
  if (!text.slice(at).trim()) return clauses;
  for (let mark: ReturnType<typeof next> = ','; mark !== '';) {
    const word = mark === ',' || mark === ';' ? next() : undefined;
    if (typeof word !== 'object') return at;
    if (mark === ',') clauses.push({ start: word.start, end: word.end, names: [], parameters: new Map() });
    const clause = clauses.at(-1)!;
    mark = next();
    if (mark === '=') {
      const value = next();
      if (
        typeof value !== 'object' ||
        clause.names.length === 0 ||
        /^[[(]\s*\d/.test(text.slice(value.start, value.end))
      )
        return word.start;
      clause.parameters.set(word.text.replace(/\s/g, ''), { start: clause.end, end: value.end, value });
      clause.end = value.end;
      mark = next();
    } else if (clause.parameters.size > 0) return word.start;
    else {
      clause.names.push(word);
      clause.end = word.end;
    }
  }
  return clauses;
}

/** What a header keeps of a text: it has no way to hold a line break. */
export function oneLine(text: string): string {
  return text.replace(/[\r\n\0]+/g, ' ').trim();
}

export function headerOf({ source, headers }: Manifest, name: string): string | undefined {
  const span = headers.get(name.toLowerCase())?.value;
  return span && read(source.slice(span.start, span.end), PLAIN).trim();
}

/** Without a value, the header is removed. A new one comes last. */
export function setHeader(manifest: Manifest, name: string, value: string | undefined): string {
  const { source, headers, end } = manifest;
  const old = headers.get(name.toLowerCase());
  if (value === undefined) {
    if (!old) return source;
    // An earlier header of the same name would now take effect, so that is removed too.
    const rest = readManifest(splice(source, { start: old.start, end: old.end + 1 }, '')).model!;
    return setHeader(rest, name, undefined);
  }
  if (!old) return insertAt(source, end, end === 0 ? `${name}: ${oneLine(value)}\n` : `\n${name}: ${oneLine(value)}`);
  const whole = source.slice(old.value.start, old.value.end);
  const written = whole.trim();
  if (!written) return splice(source, old.value, ` ${oneLine(value)}`);
  const start = old.value.start + whole.indexOf(written);
  return splice(source, { start, end: start + written.length }, respell(written, oneLine(value), PLAIN));
}

export function entriesOf(manifest: Manifest, header: string): Entry[] {
  const clauses = manifest.headers.get(header.toLowerCase())?.clauses ?? [];
  return clauses.flatMap((clause) => clause.names.map((word) => ({ manifest, header, name: word.text, clause, word })));
}

/** `key` is an attribute's name, or a directive's with its colon. */
export function parameterOf(entry: Entry | undefined, key: string): string | undefined {
  return entry?.clause.parameters.get(key)?.value.text;
}

function spell(text: string, quoted: boolean): string {
  const line = oneLine(text);
  return quoted || !/^[\w.$/*@-]+$/.test(line) ? `"${line.replace(/["\\]/g, '\\$&')}"` : line;
}

/** Without a value, the parameter is removed. */
export function setParameter({ manifest: { source }, clause }: Entry, key: string, value: string | undefined): string {
  const old = clause.parameters.get(key);
  if (value === undefined) return old ? splice(source, old, '') : source;
  if (!old) return insertAt(source, clause.end, `;${key}=${spell(value, !key.endsWith(':'))}`);
  return old.value.text === value ? source : splice(source, old.value, spell(value, source[old.value.start] === '"'));
}

export function renameEntry({ manifest: { source }, word }: Entry, name: string): string {
  return word.text === name ? source : splice(source, word, spell(name, false));
}

/** The new entry gets a line of its own, unless the list has several entries on one line. */
export function addEntry(manifest: Manifest, header: string, name: string): string {
  const { source } = manifest;
  const [before, last] = [-2, -1].map((index) => manifest.headers.get(header.toLowerCase())?.clauses.at(index));
  if (!last) return setHeader(manifest, header, spell(name, false));
  const separator = before ? source.slice(before.end, last.start) : ',\n ';
  return insertAt(source, last.end, separator + spell(name, false));
}

export function removeEntry({ manifest, header, clause, word }: Entry): string {
  const { clauses } = manifest.headers.get(header.toLowerCase())!;
  const [list, item]: [readonly Span[], Span] = clause.names.length > 1 ? [clause.names, word] : [clauses, clause];
  if (list.length === 1) return setHeader(manifest, header, undefined);
  const before = list[list.indexOf(item) - 1];
  const span = before ? { start: before.end, end: item.end } : { start: item.start, end: list[1]!.start };
  return splice(manifest.source, span, '');
}

export function swapEntries(entry: Entry, other: Entry): string {
  const { source } = entry.manifest;
  return entry.clause === other.clause
    ? swap(source, entry.word, other.word)
    : swap(source, entry.clause, other.clause);
}
