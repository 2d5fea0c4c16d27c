/** Reads a zip file's directory, so that its limits are known before anything is unpacked. */
import { isUtf8 } from 'node:buffer';
import { crc32, inflateRawSync } from 'node:zlib';
import { inMebibytes, LIMITS } from '../descriptors/limits';
import { quote, Refusal, START } from '../descriptors/problems';

export interface ZipEntry {
  readonly name: string;
  readonly size: number;
  /** The CRC-32 of the content. */
  readonly checksum: number;
  readonly isLink: boolean;
  readonly isExecutable: boolean;
  /** Throws a `Refusal` unless the content has the stated size and checksum. */
  unpack(): Uint8Array;
}

const END = 0x06054b50;
const ZIP64_LOCATOR = 0x07064b50;
const ZIP64_END = 0x06064b50;
const LOCAL_HEADER = 0x04034b50;
const ENTRY = 0x02014b50;
const IN_ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
const ZIP64_FIELD = 1;
const UNICODE_PATH_FIELD = 0x7075;
const INCOMPLETE = 'It is not a zip file, or not a complete one.';

/** The upper half of the format's default code page. */
const CP437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0';

export function readZip(zip: Buffer): ZipEntry[] {
  try {
    return readDirectory(zip);
  } catch (error) {
    throw error instanceof RangeError ? damaged('Its directory is damaged.') : error;
  }
}

export function refuseLargeArchive(bytes: number): void {
  if (bytes <= LIMITS.archiveBytes) return;
  const message = `The archive holds more than the limit of ${inMebibytes(LIMITS.archiveBytes)}.`;
  throw new Refusal('limit-exceeded', START, message, 'Make it smaller, or install it as a folder.');
}

export function damaged(message: string): Refusal {
  return new Refusal('malformed-archive', START, message, 'Copy it again, or pack it afresh as a plain zip file.');
}

function readDirectory(zip: Buffer): ZipEntry[] {
  const { count, start, shift } = findDirectory(zip);
  if (count > LIMITS.archiveEntries) {
    const message = `The archive has ${count} entries, past the limit of ${LIMITS.archiveEntries}.`;
    throw new Refusal(
      'limit-exceeded',
      START,
      message,
      'Leave out what the bundle does not need, or install it as a folder.',
    );
  }
  const entries: ZipEntry[] = [];
  let total = 0;
  let at = start;
  while (entries.length < count) {
    if (zip.readUInt32LE(at) !== ENTRY) throw damaged('Its directory is damaged.');
    const entry = readEntry(zip, at, shift);
    refuseLargeArchive((total += entry.size));
    entries.push(entry);
    at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
  return entries;
}

/**
 * `shift` counts the bytes in front of the archive, such as a launcher script or a self-extractor, unless its offsets
 * allow for them. The directory ends where the end records begin, which gives its true place.
 */
function findDirectory(zip: Buffer): { count: number; start: number; shift: number } {
  const end = findEnd(zip);
  const end64 = end >= 20 && zip.readUInt32LE(end - 20) === ZIP64_LOCATOR ? findZip64End(zip, end - 20) : undefined;
  const [count = 0, size = 0, stated = 0] =
    end64 === undefined
      ? [zip.readUInt16LE(end + 10), zip.readUInt32LE(end + 12), zip.readUInt32LE(end + 16)]
      : [32, 40, 48].map((field) => readUInt64(zip, end64 + field));
  const start = (end64 ?? end) - size;
  if (start <= stated || zip.readUInt32LE(start) !== ENTRY) return { count, start: stated, shift: 0 };
  // Refuse an archive that was cut short and happens to end with a nested archive, whose directory we have just found.
  if (zip.readUInt32LE(0) === LOCAL_HEADER) throw damaged(INCOMPLETE);
  return { count, start, shift: start - stated };
}

/** The end record has 22 bytes, and a comment of up to 65,535 follows it. */
function findEnd(zip: Buffer): number {
  for (let at = zip.length - 22; at >= Math.max(0, zip.length - 22 - 0xffff); at--) {
    if (zip.readUInt32LE(at) === END && at + 22 + zip.readUInt16LE(at + 20) <= zip.length) return at;
  }
  throw damaged(INCOMPLETE);
}

/**
 * The Zip64 end record is where the locator says. If the archive has bytes in front, it is the 56 bytes before the
 * locator.
 */
function findZip64End(zip: Buffer, locator: number): number {
  const stated = readUInt64(zip, locator + 8);
  return zip.readUInt32LE(stated) === ZIP64_END ? stated : locator - 56;
}

/**
 * Many tools write UTF-8 without setting its flag, so the bytes decide. Those that write a local code page may add
 * the name in UTF-8, after a version and the checksum of the name that it stands for.
 */
function decodeName(name: Buffer, unicode: Buffer): string {
  if (unicode.length > 5 && unicode.readUInt32LE(1) === crc32(name)) return unicode.toString('utf8', 5);
  if (isUtf8(name)) return name.toString();
  return name.toString('latin1').replace(/[\x80-\xff]/g, (byte) => CP437[byte.charCodeAt(0) - 0x80]!);
}

function readEntry(zip: Buffer, at: number, shift: number): ZipEntry {
  const nameEnd = at + 46 + zip.readUInt16LE(at + 28);
  const extra = zip.subarray(nameEnd, nameEnd + zip.readUInt16LE(at + 30));
  const name = decodeName(zip.subarray(at + 46, nameEnd), extraField(extra, UNICODE_PATH_FIELD));
  const method = zip.readUInt16LE(at + 10);
  const checksum = zip.readUInt32LE(at + 16);
  const mode = zip.readUInt16LE(at + 40);
  const wide = zip64Numbers(extraField(extra, ZIP64_FIELD));
  const [size = 0, packedSize = 0, offset = 0] = [24, 20, 42]
    .map((field) => zip.readUInt32LE(at + field))
    .map((value) => (value === IN_ZIP64 ? (wide.shift() ?? value) : value));
  if (zip.readUInt16LE(at + 8) & 1) throw damaged(`${quote(name)} is encrypted.`);
  if (method !== STORED && method !== DEFLATED)
    throw damaged(`${quote(name)} is packed with a method other than Deflate.`);
  const header = offset + shift;
  const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
  return {
    name,
    size,
    checksum,
    isLink: (mode & 0o170000) === 0o120000,
    isExecutable: (mode & 0o100) !== 0,
    unpack(): Uint8Array {
      const packed = zip.subarray(start, start + packedSize);
      const bytes = method === STORED ? packed : inflate(packed, size);
      if (bytes?.length !== size || crc32(bytes) !== checksum) throw damaged(`${quote(name)} is damaged.`);
      return bytes;
    },
  };
}

function inflate(packed: Buffer, size: number): Buffer | undefined {
  try {
    return size === 0 ? Buffer.alloc(0) : inflateRawSync(packed, { maxOutputLength: size });
  } catch {
    return undefined;
  }
}

/** The content of one of an entry's extra fields, which is empty if there is none. */
function extraField(extra: Buffer, id: number): Buffer {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) === id) return extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
  }
  return extra.subarray(0, 0);
}

function zip64Numbers(field: Buffer): number[] {
  return Array.from({ length: field.length >> 3 }, (_, index) => readUInt64(field, index * 8));
}

function readUInt64(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at));
}
