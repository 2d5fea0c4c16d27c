/** The few shapes of the Language Server Protocol that the editor reads by itself. */
import type { Text } from '@codemirror/state';
import type { TextPosition } from 'penumbra-rcp';
import { offsetOf } from '../positions';

/** Both count from 0. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

export interface Range {
  readonly start: Position;
  readonly end: Position;
}

export function toTextPosition({ line, character }: Position): TextPosition {
  return { line: line + 1, column: character + 1 };
}

/** A server may name a place beyond the end, which stands for the end. */
export function rangeIn(text: Text, { start, end }: Range): { from: number; to: number } {
  const place = (position: Position): number =>
    position.line >= text.lines ? text.length : offsetOf(text, toTextPosition(position));
  return { from: place(start), to: Math.max(place(start), place(end)) };
}
