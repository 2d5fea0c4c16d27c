/** Most lines are not in the page, so a selection is read as two places in the transcript, and copied from there. */
import type { ConsoleLine } from 'penumbra-rcp';
import { stripEscapes } from './ansi';
import { indexFrom } from './tail';

export interface Place {
  readonly sequence: number;
  /** `Infinity` means the end of the whole line. It is used for a place at the end of the part that is drawn. */
  readonly offset: number;
}

export type Stretch = readonly [from: Place, to: Place];

export function textBetween(lines: readonly ConsoleLine[], [from, to]: Stretch): string {
  return lines
    .slice(indexFrom(lines, from.sequence), indexFrom(lines, to.sequence + 1))
    .map(({ sequence, text }) =>
      stripEscapes(text).slice(
        sequence === from.sequence ? from.offset : 0,
        sequence === to.sequence ? to.offset : undefined,
      ),
    )
    .join('\n');
}

/** What the page's selection covers of the rows in `output`. A caret covers an empty stretch. */
export function readSelection(output: HTMLElement): Stretch | undefined {
  const selection = getSelection();
  if (!selection?.rangeCount) return undefined;
  const range = selection.getRangeAt(0);
  const rows = [...output.querySelectorAll<HTMLElement>('[data-sequence]')].filter((row) => range.intersectsNode(row));
  const [first, last] = [rows[0], rows.at(-1)];
  if (!first || !last) return undefined;
  return [placeIn(first, range.startContainer, range.startOffset), placeIn(last, range.endContainer, range.endOffset)];
}

function placeIn(row: HTMLElement, node: Node, offset: number): Place {
  const text = row.lastElementChild as HTMLElement;
  const sequence = Number(row.dataset.sequence);
  const lead = new Range();
  lead.selectNodeContents(text);
  const side = lead.comparePoint(node, offset);
  if (side !== 0) return { sequence, offset: side < 0 ? 0 : Infinity };
  lead.setEnd(node, offset);
  const { length } = lead.toString();
  if (length === text.textContent.length) return { sequence, offset: Infinity };
  return { sequence, offset: length && length + Number(text.dataset.start) };
}
