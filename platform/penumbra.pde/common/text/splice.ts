/** The models take a file's text, whose lines end in `\n`, and give it back with as little changed as can be. */

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Why a text cannot be read. */
export interface Fault {
  readonly message: string;
  /** Counts from 1. */
  readonly line: number;
}

export type Parsed<Model> =
  { readonly model: Model; readonly fault?: undefined } | { readonly model?: undefined; readonly fault: Fault };

/** How a kind of file spells a value. */
export interface Spelling {
  /** Cuts what is written into pieces that each have a meaning of their own, such as a letter or an escape. */
  readonly pieces: RegExp;
  decode(piece: string): string;
  encode(text: string): string;
}

export function splice(text: string, { start, end }: Span, insert: string): string {
  return text.slice(0, start) + insert + text.slice(end);
}

export function insertAt(text: string, offset: number, insert: string): string {
  return splice(text, { start: offset, end: offset }, insert);
}

export function swap(text: string, first: Span, second: Span): string {
  if (first.start > second.start) return swap(text, second, first);
  const between = text.slice(first.end, second.start);
  const swapped = text.slice(second.start, second.end) + between + text.slice(first.start, first.end);
  return splice(text, { start: first.start, end: second.end }, swapped);
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

export function read(written: string, { pieces, decode }: Spelling): string {
  return written.replace(pieces, decode);
}

/**
 * Returns `value` as the file has to spell it. Where its start and end are the same as in `written`, the old escapes
 * and line breaks are kept.
 */
export function respell(written: string, value: string, { pieces, decode, encode }: Spelling): string {
  const old = written.match(pieces) ?? [];
  let [first, last, rest] = [0, old.length, value];
  while (first < last && rest.startsWith(decode(old[first]!))) rest = rest.slice(decode(old[first++]!).length);
  while (first < last && rest.endsWith(decode(old[last - 1]!)))
    rest = rest.slice(0, rest.length - decode(old[--last]!).length);
  return old.slice(0, first).join('') + encode(rest) + old.slice(last).join('');
}
