import type { Position } from '../../protocol/contribution';

/** A file's text, with every kind of line break turned into `\n`. */
export class SourceText {
  readonly text: string;
  private starts?: number[];

  constructor(text: string) {
    this.text = text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  }

  positionAt(offset: number): Position {
    const starts = this.lineStarts();
    const index = lastAtOrBefore(starts, offset);
    return { line: index + 1, column: offset - starts[index]! + 1 };
  }

  offsetOf({ line, column }: Position): number {
    return this.lineStarts()[line - 1]! + column - 1;
  }

  private lineStarts(): number[] {
    if (this.starts) return this.starts;
    this.starts = [0];
    for (let at = this.text.indexOf('\n'); at >= 0; at = this.text.indexOf('\n', at + 1)) this.starts.push(at + 1);
    return this.starts;
  }
}

/** The index of the last of some ascending offsets that is not past `offset`. */
export function lastAtOrBefore(offsets: readonly number[], offset: number): number {
  let low = 0;
  let high = offsets.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (offsets[middle]! <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Java's `trim`, which Eclipse applies to every value. Unlike JavaScript's, it keeps a no-break space. */
export function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= 0x20) start++;
  while (start < end && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(start, end);
}
