/** Turns a file's bytes into a document's text, and the text back into the bytes that the file would have. */
import type { Form } from '../../protocol/documents';
import { findDeclaration, HEAD_LENGTH, nameOfEncoding } from '../../protocol/encodings';
import { messages } from '../../protocol/messages';
import { type Codec, codecOf, encodingNamed } from './codecs';
import { hasMark, MARKS, type Detection } from './detect';

const SAMPLE_LENGTH = 8000;

export async function decode(bytes: Buffer, detection: Detection): Promise<{ text: string; form: Form }> {
  const { encoding } = detection;
  if (encoding === 'bytes') return { text: bytes.toString('latin1'), form: { encoding, bom: false, newline: '\n' } };
  const codec = await codecOf(encoding);
  const raw = codec.decode(bytes);
  const bom = hasMark(bytes, encoding);
  // Bytes that are no characters put even a declared or a chosen encoding in doubt.
  const isFaulty = raw.includes('\ufffd') && !codec.encode(bom ? `\ufeff${raw}` : raw).equals(bytes);
  const form: Form = { encoding, bom, newline: '\n', ...((detection.guessed || isFaulty) && { guessed: true }) };
  if (!raw.includes('\r')) return { text: raw, form };
  return { text: raw.replace(/\r\n?/g, '\n'), form: { ...form, newline: commonestNewline(raw) } };
}

/**
 * Throws, with `unencodable` set, for a character that the encoding lacks. `old` is the file that the text was read
 * from, in this same form. The lines that have not changed keep their bytes, however odd those are, and
 * their endings too unless there are to be `newEndings`.
 */
export async function encode(text: string, form: Form, old?: Buffer, newEndings: boolean = false): Promise<Buffer> {
  if (form.encoding === 'bytes') return Buffer.from(text, 'latin1');
  const codec = await codecOf(form.encoding);
  const mark = (form.bom && MARKS[form.encoding]) || Buffer.alloc(0);
  const withEndings = (plain: string): string => plain.replaceAll('\n', form.newline);
  const body = old?.subarray(mark.length);
  const isRegular = !body || codec.encode(withEndings(codec.decode(body).replace(/\r\n?/g, '\n'))).equals(body);
  return Buffer.concat([
    mark,
    isRegular ? spell(withEndings(text), form, codec) : await reuseLines(text, form, body, newEndings),
  ]);
}

/**
 * Other programs read a file in the encoding that it declares. So if the text now declares another encoding than the
 * `old` file did, this gives the form for the new encoding.
 */
export async function followDeclaration(text: string, form: Form, old?: Buffer): Promise<Form> {
  const declaration = form.encoding === 'bytes' ? undefined : findDeclaration(text);
  if (!declaration) return form;
  const head = old && (await codecOf(form.encoding)).decode(old.subarray(0, 4 * HEAD_LENGTH));
  if (head && findDeclaration(head)?.name === declaration.name) return form;
  const encoding = await encodingNamed(declaration.name);
  if (!encoding) {
    if (declaration.isComment || !/[\x80-\uffff]/.test(text)) return form;
    throw new Error(messages.get('documents.why.unwritable', { declared: declaration.name }));
  }
  const isWide = encoding.startsWith('utf-16');
  if (encoding === form.encoding || (isWide && form.encoding.startsWith('utf-16'))) return form;
  if (form.guessed && /[\x80-\uffff]/.test(text)) {
    const names = { declared: declaration.name, encoding: nameOfEncoding(form.encoding) };
    throw Object.assign(new Error(messages.get('documents.why.guessed', names)), { unencodable: true });
  }
  return { encoding, bom: isWide, newline: form.newline };
}

export function isBinary(text: string): boolean {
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

/** Encodes a text that starts in line `firstLine`, and makes sure that it reads back the same. */
function spell(text: string, { encoding }: Form, codec: Codec, firstLine: number = 1): Buffer {
  const bytes = codec.encode(text);
  const isUnicode = encoding in MARKS || encoding === 'mixed';
  const wanted = isUnicode ? text.replace(/^\ufeff+/, '') : text;
  const back = codec.decode(bytes);
  // The library writes U+FFFD as one of the bytes that have no meaning.
  const hole = isUnicode ? -1 : wanted.indexOf('\ufffd');
  if (back === wanted && hole < 0) return bytes;
  let at = 0;
  while (at !== hole && back[at] === wanted[at]) at++;
  const line = String(firstLine + wanted.slice(0, at).split(/\r\n?|\n/).length - 1);
  const [letter = ''] = wanted.slice(at, at + 2);
  if (/\p{Surrogate}/u.test(letter)) throw new Error(messages.get('documents.why.surrogate', { line }));
  const message = messages.get('documents.why.character', { line, letter, encoding: nameOfEncoding(encoding) });
  throw Object.assign(new Error(message), { unencodable: true });
}

async function reuseLines(text: string, form: Form, old: Buffer, newEndings: boolean): Promise<Buffer> {
  const codec = await codecOf(form.encoding);
  // Split UTF-16 after decoding it, which loses nothing. For other encodings, take each byte as one character, so that
  // unchanged lines keep their bytes.
  const units = form.encoding.startsWith('utf-16') ? codec : await codecOf('latin1');
  const parts = units.decode(old).split(/(\r\n|[\r\n])/);
  const before = Array.from({ length: (parts.length + 1) / 2 }, (_, index) => {
    const raw = parts[2 * index]!;
    return { raw, end: newEndings ? undefined : parts[2 * index + 1], text: codec.decode(units.encode(raw)) };
  });
  const after = text.split('\n');
  const origins = matchLines(
    before.map((line) => line.text),
    after,
  );
  let lastEnd = '';
  const lines = after.map((line, index) => {
    const origin = before[origins[index] ?? -1];
    const raw = origin?.text === line ? origin.raw : units.decode(spell(line, form, codec, index + 1));
    const end = index === after.length - 1 ? '' : (origin?.end ?? form.newline);
    // A CR and then an LF would be read as one ending.
    lastEnd = lastEnd === '\r' && raw === '' && end === '\n' ? '\r\n' : end;
    return raw + lastEnd;
  });
  return units.encode(lines.join(''));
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
