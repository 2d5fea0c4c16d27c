import { type Run, stripEscapes, styledRuns } from './ansi';
import type { Matches } from './pattern';

export interface Piece extends Run {
  readonly marked: boolean;
}

/** The part of a line that is drawn. Positions count the characters that are left without the escapes. */
export interface Excerpt {
  readonly pieces: readonly Piece[];
  readonly before: number;
  readonly after: number;
}

/** How many characters of one line are drawn. Copying and saving take the whole line. */
export const SHOWN_CHARACTERS = 5000;
/** Colours are worked out for so many characters, escapes included. The rest of a line is plain. */
const STYLED_CHARACTERS = 10 * SHOWN_CHARACTERS;
const CONTEXT = 40;

/** A line from its start or, if the first match lies too far in for that, from just before the match. */
export function excerptOf(text: string, matches: Matches = []): Excerpt {
  const plain = stripEscapes(text);
  const [matchStart = 0, matchEnd = 0] = matches;
  const start = matchEnd > SHOWN_CHARACTERS ? Math.max(0, matchStart - CONTEXT) : 0;
  const end = Math.min(plain.length, start + SHOWN_CHARACTERS);
  const runs = styledRuns(text.slice(0, STYLED_CHARACTERS));

  const pieces: Piece[] = [];
  let [run, runEnd, match] = [-1, 0, 0];
  for (let at = start; at < end;) {
    while (runEnd <= at) runEnd += runs[++run]?.text.length ?? Infinity;
    while ((matches[match + 1] ?? Infinity) <= at) match += 2;
    const [from = Infinity, to = Infinity] = [matches[match], matches[match + 1]];
    const marked = from <= at;
    const next = Math.min(end, runEnd, marked ? to : from);
    pieces.push({ ...runs[run], text: plain.slice(at, next), marked });
    at = next;
  }
  return { pieces, before: start, after: plain.length - end };
}

/** The pieces before, between and after some positions, which ascend. */
export function cut(pieces: readonly Piece[], positions: readonly number[]): Piece[][] {
  const stretches: Piece[][] = [[]];
  let at = 0;
  for (const piece of pieces) {
    for (let rest = piece.text; rest;) {
      const room = (positions[stretches.length - 1] ?? Infinity) - at;
      const text = rest.slice(0, room);
      if (text) stretches.at(-1)!.push({ ...piece, text });
      else stretches.push([]);
      at += text.length;
      rest = rest.slice(text.length);
    }
  }
  return stretches;
}
