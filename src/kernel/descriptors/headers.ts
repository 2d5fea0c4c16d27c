/** The lines of a MANIFEST.MF. */
import { isUtf8 } from 'node:buffer';
import type { Position } from '../../protocol/contribution';
import { quote, Refusal } from './problems';
import { lastAtOrBefore } from './source-text';
import { asBuffer, decodeText, detectEncoding } from './text';

export interface Header extends Position {
  readonly name: string;
  /** All that follows the colon, with continuation lines joined. */
  value: string;
  /** Where in `value` each of its lines starts. */
  readonly starts: number[];
}

export interface Sections {
  readonly headers: readonly Header[];
  /** The blank line that ends the main section, and the lines after it. */
  readonly blankLine: number;
  readonly rest: readonly string[];
}

export function readHeaders(bytes: Uint8Array): Sections {
  // Text from a web page is indented with no-break spaces.
  const lines = decodeText(rejoinCharacters(bytes))
    .replace(/^\xa0/gm, ' ')
    .split(/\r\n?|\n/);
  const headers: Header[] = [];
  let index = 0;
  for (let text = lines[0]; text; text = lines[++index]) {
    const position = { line: index + 1, column: 1 };
    const previous = headers.at(-1);
    const colon = text.indexOf(':');
    if (text[0] === ' ' && previous) {
      previous.starts.push(previous.value.length);
      previous.value += text.slice(1);
    } else if (colon > 0 && text[0] !== ' ' && !(text[0] === '\t' && previous?.value.trimEnd().endsWith(','))) {
      headers.push({
        name: text.slice(0, colon).trim(),
        value: text.slice(colon + 1),
        starts: [0],
        line: index + 1,
        column: colon + 2,
      });
    } else {
      const remedy = 'Write a header as "Name: value", and start a line that continues one with a space, not a tab.';
      throw new Refusal(
        'malformed-manifest',
        position,
        `${quote(text)} is neither a header nor continues one.`,
        remedy,
      );
    }
  }
  return { headers, blankLine: index + 1, rest: lines.slice(index + 1) };
}

export function positionIn({ starts, line, column }: Header, offset: number): Position {
  const index = lastAtOrBefore(starts, offset);
  return { line: line + index, column: offset - starts[index]! + (index === 0 ? column : 2) };
}

/** Tools wrap lines at 72 bytes, even inside a character. Its remaining bytes are moved back before the break. */
export function rejoinCharacters(bytes: Uint8Array): Uint8Array {
  if (isUtf8(bytes) || detectEncoding(bytes).startsWith('utf-16')) return bytes;
  const latin1 = asBuffer(bytes).toString('latin1');
  const mended = Buffer.from(latin1.replace(/((?:\r\n?|\n) )([\x80-\xbf]{1,3})/g, '$2$1'), 'latin1');
  return isUtf8(mended) ? mended : bytes;
}
