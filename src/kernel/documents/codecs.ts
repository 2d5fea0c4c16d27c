/** Each encoding's way from bytes to text and back. The library for the legacy ones loads when a file needs it. */
import { ENCODINGS } from '../../protocol/encodings';
import { decodeAs } from '../descriptors/text';

export interface Codec {
  /** Leaves out a byte-order mark. What is no character becomes U+FFFD. */
  decode(bytes: Buffer): string;
  /** A character that the encoding lacks comes out as another, so compare what `decode` makes of the result. */
  encode(text: string): Buffer;
}

const BUILT_IN: ReadonlyMap<string, Codec> = new Map<string, Codec>([
  ['utf-8', { decode: (bytes) => decodeAs('utf-8', bytes), encode: (text) => Buffer.from(text) }],
  ['mixed', { decode: (bytes) => decodeAs('mixed', bytes), encode: (text) => Buffer.from(text) }],
  ['utf-16le', { decode: (bytes) => decodeAs('utf-16le', bytes), encode: (text) => Buffer.from(text, 'utf-16le') }],
  [
    'utf-16be',
    { decode: (bytes) => decodeAs('utf-16be', bytes), encode: (text) => Buffer.from(text, 'utf-16le').swap16() },
  ],
  ['latin1', { decode: (bytes) => bytes.toString('latin1'), encode: (text) => Buffer.from(text, 'latin1') }],
  // The library's Windows-1252 leaves five bytes undefined. Ours decodes any bytes, so it can be the last resort of a
  // guess.
  ['windows-1252', { decode: (bytes) => decodeAs('windows-1252', bytes), encode: toWindows1252 }],
]);

const ALIASES: Readonly<Record<string, string>> = {
  utf16: 'utf-16le',
  utf8sig: 'utf-8',
  cp1252: 'windows-1252',
  sjis: 'shift_jis',
  xsjis: 'shift_jis',
};

/** Encodings that the library knows but we refuse, because a line break in them is not the same byte as in ASCII. */
const NOT_LINE_BY_LINE = /^(base64|hex|binary|utf|ucs|unicode|cesu)/;

export async function codecOf(encoding: string): Promise<Codec> {
  const builtIn = BUILT_IN.get(encoding);
  if (builtIn) return builtIn;
  const { default: iconv } = await import('iconv-lite');
  return { decode: (bytes) => iconv.decode(bytes, encoding), encode: (text) => iconv.encode(text, encoding) };
}

/** The id of the encoding that goes by this name, if it is one that we can read and write. */
export async function encodingNamed(name: string): Promise<string | undefined> {
  const plain = squeeze(name);
  if (Object.hasOwn(ALIASES, plain)) return ALIASES[plain];
  for (const [id, known] of ENCODINGS) if (plain === squeeze(id) || plain === squeeze(known.name)) return id;
  if (NOT_LINE_BY_LINE.test(plain)) return undefined;
  const { default: iconv } = await import('iconv-lite');
  return iconv.encodingExists(plain) ? name.toLowerCase() : undefined;
}

function squeeze(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, '');
}

function toWindows1252(text: string): Buffer {
  const high = decodeAs('windows-1252', Buffer.from(Array.from({ length: 0x20 }, (_, index) => 0x80 + index)));
  const narrow = text.replace(/[\u0100-\uffff]/g, (letter) => String.fromCharCode(0x80 + high.indexOf(letter)));
  return Buffer.from(narrow, 'latin1');
}
