/** Turns a file's bytes into a document's text, and the text back into the bytes that the file would have. */
import { isAscii, isUtf8 } from 'node:buffer';
import type { Content, Form } from '../../protocol/documents';
import { decodeAs, detectEncoding } from '../descriptors/text';

type Encoding = Form['encoding'];

const MARKS: Partial<Record<Encoding, Buffer>> = {
  'utf-8': Buffer.of(0xef, 0xbb, 0xbf),
  'utf-16le': Buffer.of(0xff, 0xfe),
  'utf-16be': Buffer.of(0xfe, 0xff),
};
const SAMPLE_LENGTH = 8000;
const LONE_SURROGATE = /\p{Surrogate}/u;

/** Throws if text is wanted and the bytes are none. */
export function decode(bytes: Buffer, content: Content): { text: string; form: Form } {
  if (content === 'bytes') {
    return { text: bytes.toString('latin1'), form: { encoding: 'bytes', bom: false, newline: '\n' } };
  }
  const encoding = encodingOf(bytes);
  const raw = toText(bytes, encoding);
  if (isBinary(raw)) throw new Error('it is not text but binary data');
  const mark = MARKS[encoding];
  const bom = mark?.equals(bytes.subarray(0, mark.length)) ?? false;
  if (!raw.includes('\r')) return { text: raw, form: { encoding, bom, newline: '\n' } };
  return { text: raw.replace(/\r\n?/g, '\n'), form: { encoding, bom, newline: commonestNewline(raw) } };
}

/**
 * Throws, with `unencodable` set, for a character that the encoding lacks. Where the `old` file mixes line endings
 * or encodings, the lines that have not changed keep their bytes.
 */
export function encode(text: string, form: Form, old?: Buffer): Buffer {
  if (form.encoding === 'bytes') return Buffer.from(text, 'latin1');
  checkCharacters(text, form.encoding);
  const mark = (form.bom && MARKS[form.encoding]) || Buffer.alloc(0);
  const spell = (plain: string): Buffer => toBytes(plain.replaceAll('\n', form.newline), form.encoding);
  const body = old && encodingOf(old) === form.encoding ? old.subarray(mark.length) : undefined;
  const isRegular = !body || spell(toText(body, form.encoding).replace(/\r\n?/g, '\n')).equals(body);
  return Buffer.concat([mark, isRegular ? spell(text) : reuseLines(text, form, body)]);
}

function encodingOf(bytes: Buffer): Encoding {
  return declaredEncoding(bytes) ?? detectEncoding(bytes);
}

/** What an XML file's declaration says, unless its bytes plainly say otherwise. */
function declaredEncoding(bytes: Buffer): Encoding | undefined {
  const name = /^<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1] ?? '';
  if (!name || (isUtf8(bytes) && !isAscii(bytes))) return undefined;
  if (/^(windows-|cp)1252$/i.test(name)) return 'windows-1252';
  return /^(iso-8859-1|latin1)$/i.test(name) ? 'latin1' : undefined;
}

function isBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE_LENGTH);
  // Logs have escape sequences for their colours.
  const controls = Array.from(sample).filter((each) => each < ' ' && !'\t\n\v\f\r\x1b'.includes(each)).length;
  return text.includes('\0') || controls > Math.max(sample.length / 10, 2);
}

function commonestNewline(raw: string): Form['newline'] {
  const counts = { '\n': 0, '\r\n': 0, '\r': 0 };
  for (const newline of raw.match(/\r\n|[\r\n]/g) ?? []) counts[newline as Form['newline']]++;
  return (['\r\n', '\n', '\r'] as const).reduce((best, next) => (counts[next] > counts[best] ? next : best));
}

function toText(bytes: Buffer, encoding: Encoding): string {
  return encoding === 'latin1' || encoding === 'bytes' ? bytes.toString('latin1') : decodeAs(encoding, bytes);
}

function toBytes(text: string, encoding: Encoding): Buffer {
  if (encoding === 'utf-8' || encoding === 'mixed') return Buffer.from(text);
  if (encoding === 'utf-16le') return Buffer.from(text, 'utf-16le');
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf-16le').swap16();
  const high = highHalf(encoding);
  const narrow = text.replace(/[\u0100-\uffff]/g, (letter) => String.fromCharCode(0x80 + high.indexOf(letter)));
  return Buffer.from(narrow, 'latin1');
}

/** The characters of the bytes from 0x80 on. */
function highHalf(encoding: Encoding): string {
  return toText(Buffer.from(Array.from({ length: 0x80 }, (_, index) => 0x80 + index)), encoding);
}

function checkCharacters(text: string, encoding: Encoding): void {
  const isNarrow = encoding === 'windows-1252' || encoding === 'latin1';
  const found = (isNarrow ? new RegExp(`[^\\0-\\x7f${highHalf(encoding)}]`, 'u') : LONE_SURROGATE).exec(text);
  if (!found || encoding.startsWith('utf-16')) return;
  const line = text.slice(0, found.index).split('\n').length;
  if (!isNarrow) throw new Error(`line ${line} has half of a surrogate pair, which UTF-8 cannot hold`);
  const message = `line ${line} has "${found[0]}", which the file's encoding, ${encoding}, cannot hold`;
  throw Object.assign(new Error(message), { unencodable: true });
}

function reuseLines(text: string, { encoding, newline }: Form, old: Buffer): Buffer {
  // In UTF-16 the decoded text is as good as the bytes. In the others, each byte is taken as a character.
  const units = encoding.startsWith('utf-16') ? encoding : 'latin1';
  const parts = toText(old, units).split(/(\r\n|[\r\n])/);
  const before = Array.from({ length: (parts.length + 1) / 2 }, (_, index) => {
    const raw = parts[2 * index]!;
    return { raw, end: parts[2 * index + 1], text: toText(toBytes(raw, units), encoding) };
  });
  const after = text.split('\n');
  const origins = matchLines(
    before.map((line) => line.text),
    after,
  );
  let lastEnd = '';
  const lines = after.map((line, index) => {
    const origin = before[origins[index] ?? -1];
    const raw = origin?.text === line ? origin.raw : toText(toBytes(line, encoding), units);
    const end = index === after.length - 1 ? '' : (origin?.end ?? newline);
    // A CR and then an LF would be read as one ending.
    lastEnd = lastEnd === '\r' && raw === '' && end === '\n' ? '\r\n' : end;
    return raw + lastEnd;
  });
  return toBytes(lines.join(''), units);
}

/** For each line of `after`, the index of the line of `before` that it stems from, if any. */
function matchLines(before: readonly string[], after: readonly string[]): (number | undefined)[] {
  const growth = after.length - before.length;
  let head = 0;
  while (head < after.length && before[head] === after[head]) head++;
  let tail = before.length;
  while (tail > head && tail + growth > head && before[tail - 1] === after[tail - 1 + growth]) tail--;
  const places = new Map<string, number[]>();
  for (let index = tail - 1; index >= head; index--) {
    const known = places.get(before[index]!);
    if (known) known.push(index);
    else places.set(before[index]!, [index]);
  }
  return after.map((line, index) => {
    if (index < head) return index;
    if (index >= tail + growth) return index - growth;
    if (growth === 0 && before[index] === line) return index;
    return places.get(line)?.pop() ?? (growth === 0 ? index : undefined);
  });
}
