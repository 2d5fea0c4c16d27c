import { isUtf8 } from 'node:buffer';
import { rejoinCharacters } from './headers';
import { type Fault, fault, quote } from './problems';
import { SourceText } from './source-text';
import { asBuffer, decodeAs, declaredEncoding, detectEncoding, firstGuessedByte } from './text';

/**
 * The comments of each kind of file. A wrong guess inside a comment is never shown to a user, and in many files the
 * only character beyond ASCII is a © in a comment.
 */
const COMMENTS: readonly (readonly [file: RegExp, comment: RegExp])[] = [
  [/\.(xml|exsd)$/i, /<!--[^]*?(-->|$)/g],
  [/\.properties$/i, /^[ \t\f]*[#!].*/gm],
  // Only a comment that starts its line is sure not to be part of a string.
  [/\.([cm]?[jt]sx?|css)$/i, /^[ \t]*(\/\/.*|\/\*[^]*?(\*\/|(?![^])))/gm],
];

/** The warning for a file that is not Unicode and does not say what it is, at the first letter that may be wrong. */
export function findGuessedEncoding(path: string, content: Uint8Array): Fault | undefined {
  if (isUtf8(content)) return undefined;
  const bytes = /\.mf$/i.test(path) ? rejoinCharacters(content) : content;
  const encoding = detectEncoding(bytes);
  if (encoding.startsWith('utf-16') || isUtf8(bytes) || (encoding !== 'utf-8' && declaredEncoding(bytes))) return;
  const comment = COMMENTS.find(([file]) => file.test(path))?.[1];
  const latin1 = asBuffer(bytes).toString('latin1');
  const at = firstGuessedByte(comment ? latin1.replace(comment, ({ length }) => ' '.repeat(length)) : latin1);
  if (at === undefined) return undefined;

  const before = new SourceText(decodeAs(encoding, bytes.subarray(0, at)));
  const [sample = ''] = decodeAs(encoding, bytes.subarray(at, at + 30)).split(/["<\r\n]/);
  const guess = encoding === 'utf-8' ? 'UTF-8, as its byte-order mark says' : 'Windows-1252';
  return fault(
    'guessed-encoding',
    before.positionAt(before.text.length),
    `${path} is not valid Unicode. It is read as ${guess}, which gives ${quote(sample)} here.`,
    'Save the file as UTF-8.',
  );
}
