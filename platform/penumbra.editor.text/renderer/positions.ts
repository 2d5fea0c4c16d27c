import type { Text } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { TextPosition } from 'penumbra-rcp';

/** A position that the text does not have gives the nearest one that it has. */
export function offsetOf(text: Text, { line, column }: TextPosition): number {
  const { from, length } = text.line(within(line, text.lines));
  return from + within(column, length + 1) - 1;
}

export function positionOf(text: Text, offset: number): TextPosition {
  const { number, from } = text.lineAt(offset);
  return { line: number, column: offset - from + 1 };
}

export function moveTo(view: EditorView, position: TextPosition): void {
  const anchor = offsetOf(view.state.doc, position);
  view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: 'center' }) });
}

function within(count: number, most: number): number {
  return Math.min(Math.max(Math.floor(count) || 1, 1), most);
}
