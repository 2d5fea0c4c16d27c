import type { TextEdit } from '../api';

const PIECE_LENGTH = 32_768;

/** A text in pieces, so that a change copies one piece and not the whole. */
export class TextBuffer {
  length: number;
  private readonly pieces: string[];
  private whole?: string;

  constructor(text: string) {
    this.length = text.length;
    this.pieces = cut(text);
    this.whole = text;
  }

  get text(): string {
    return (this.whole ??= this.pieces.join(''));
  }

  equals(text: string): boolean {
    let at = 0;
    return text.length === this.length && this.pieces.every((piece) => piece === text.slice(at, (at += piece.length)));
  }

  /** Takes what `orderEdits` gives. Gives the edits that undo them. */
  apply(edits: readonly TextEdit[]): TextEdit[] {
    const { pieces } = this;
    const inverse: TextEdit[] = [];
    let index = 0;
    let start = 0;
    let shift = 0;
    for (const edit of edits) {
      const from = edit.from + shift;
      const to = edit.to + shift;
      while (start + pieces[index]!.length < from) start += pieces[index++]!.length;
      let old = pieces[index]!;
      let count = 1;
      while (start + old.length < to) old += pieces[index + count++]!;
      pieces.splice(index, count, ...cut(old.slice(0, from - start) + edit.insert + old.slice(to - start)));
      inverse.push({ from, to: from + edit.insert.length, insert: detach(old.slice(from - start, to - start)) });
      shift += edit.insert.length - (to - from);
    }
    this.length += shift;
    this.whole = undefined;
    return inverse;
  }
}

/** Cuts a text into pieces. It gives at least one piece, and never a tiny piece beside a full one. */
function cut(text: string): string[] {
  const count = Math.ceil(text.length / PIECE_LENGTH) || 1;
  const size = Math.ceil(text.length / count);
  return Array.from({ length: count }, (_, index) => text.slice(index * size, (index + 1) * size));
}

/**
 * Copies a slice into a string of its own, by joining. A plain slice would keep the whole of its parent string alive.
 */
function detach(slice: string): string {
  return [slice.slice(0, 1), slice.slice(1)].join('');
}

/** Sorts edits, and leaves out those that do nothing. Throws unless they fit a text of this length. */
export function orderEdits(edits: readonly TextEdit[], length: number): TextEdit[] {
  if (!Array.isArray(edits) || !edits.every(isTextEdit)) {
    throw new TypeError('Edits are a list of { from, to, insert }: two whole numbers and a text');
  }
  const sorted = edits.toSorted((a, b) => a.from - b.from || a.to - b.to);
  let reached = 0;
  for (const { from, to } of sorted) {
    if (from < 0 || to < from || to > length) {
      throw new RangeError(`The range from ${from} to ${to} does not lie in a text of ${length} characters`);
    }
    if (from < reached) throw new RangeError(`The range from ${from} to ${to} overlaps another`);
    reached = to;
  }
  return sorted.filter(({ from, to, insert }) => from < to || insert !== '');
}

export function isTextEdit(edit: unknown): boolean {
  const { from, to, insert } = Object(edit) as TextEdit;
  return Number.isInteger(from) && Number.isInteger(to) && typeof insert === 'string';
}

/** The one edit that turns `before` into `after`, without their common start and end. It splits no surrogate pair. */
export function editBetween(before: string, after: string): TextEdit {
  const most = Math.min(before.length, after.length);
  let from = 0;
  while (from < most && before.charCodeAt(from) === after.charCodeAt(from)) from++;
  if (from > 0 && /[\ud800-\udbff]/.test(before.charAt(from - 1))) from--;
  let tail = 0;
  while (
    tail < most - from &&
    before.charCodeAt(before.length - tail - 1) === after.charCodeAt(after.length - tail - 1)
  )
    tail++;
  if (tail > 0 && /[\udc00-\udfff]/.test(before.charAt(before.length - tail))) tail--;
  return { from, to: before.length - tail, insert: detach(after.slice(from, after.length - tail)) };
}
