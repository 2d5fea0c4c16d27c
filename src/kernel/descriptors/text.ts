import { isUtf8 } from 'node:buffer';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252' | 'mixed';

/** Windows-1252 is Latin-1 but for the bytes 0x80 to 0x9f. Some Node releases decode it as plain Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** What would be one character in UTF-8, or else a single byte beyond ASCII. */
const HIGH_BYTES = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** The text of a file as people save it: UTF-8 or UTF-16, with or without a byte-order mark, else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  return decodeAs(detectEncoding(bytes), bytes);
}

export function detectEncoding(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  // Real text has no NUL bytes, but in UTF-16 every ASCII character has one. Whether those are at even or odd offsets
  // gives the byte order.
  let even = 0;
  let odd = 0;
  for (let at = 0; at + 1 < Math.min(bytes.length, 128); at += 2) {
    if (bytes[at] === 0) even++;
    if (bytes[at + 1] === 0) odd++;
  }
  if (Math.abs(even - odd) * 8 > Math.min(bytes.length, 128)) return odd > even ? 'utf-16le' : 'utf-16be';
  if (isUtf8(bytes)) return 'utf-8';
  // A few bytes pasted into a UTF-8 file must not garble all its other letters.
  const runs = asBuffer(bytes).toString('latin1').match(HIGH_BYTES) ?? [];
  return runs.filter((run) => run.length > 1).length * 2 > runs.length ? 'mixed' : 'windows-1252';
}

/** What an XML declaration names. A Unicode encoding does not count, since the bytes themselves show that. */
export function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = asBuffer(bytes).toString('latin1', 0, 1000);
  return /^\s*<\?xml\s[^>]*encoding\s*=\s*["'](?!utf)([^"']+)/i.exec(head)?.[1];
}

/** Where the first byte is that belongs to no UTF-8 character. `latin1` has one character for each byte. */
export function firstGuessedByte(latin1: string): number | undefined {
  for (const { 0: run, index } of latin1.matchAll(HIGH_BYTES)) if (run.length === 1) return index;
  return undefined;
}

/** Leaves out byte-order marks at the start. */
export function decodeAs(encoding: Encoding, bytes: Uint8Array): string {
  const text = decode(encoding, asBuffer(bytes));
  return text.charCodeAt(0) === 0xfeff ? text.replace(/^\ufeff+/, '') : text;
}

/** A view of the same memory. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function decode(encoding: Encoding, buffer: Buffer): string {
  switch (encoding) {
    case 'utf-8':
    case 'utf-16le':
      return buffer.toString(encoding);
    case 'utf-16be':
      return Buffer.from(buffer.subarray(0, buffer.length & ~1))
        .swap16()
        .toString('utf-16le');
    case 'mixed':
      return buffer
        .toString('latin1')
        .replace(HIGH_BYTES, (run) => decode(run.length > 1 ? 'utf-8' : 'windows-1252', Buffer.from(run, 'latin1')));
    case 'windows-1252':
      return buffer.toString('latin1').replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]!);
  }
}
