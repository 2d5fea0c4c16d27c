/** Reads a zip file's directory, so that its limits are known before anything is unpacked. */
import { crc32, inflateRawSync } from 'node:zlib';
import { inMebibytes, LIMITS } from '../descriptors/limits';
import { quote, Refusal, START } from '../descriptors/problems';
import { decodeText } from '../descriptors/text';

export interface ZipEntry {
  readonly name: string;
  readonly size: number;
  readonly isLink: boolean;
  readonly isExecutable: boolean;
  /** Throws a `Refusal` unless the content has the stated size and checksum. */
  unpack(): Uint8Array;
}

const END = 0x06054b50;
const ZIP64_LOCATOR = 0x07064b50;
const ENTRY = 0x02014b50;
const IN_ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;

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
  const end = findEnd(zip);
  const end64 = end >= 20 && zip.readUInt32LE(end - 20) === ZIP64_LOCATOR ? readUInt64(zip, end - 12) : undefined;
  const count = end64 === undefined ? zip.readUInt16LE(end + 10) : readUInt64(zip, end64 + 32);
  let at = end64 === undefined ? zip.readUInt32LE(end + 16) : readUInt64(zip, end64 + 48);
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
  while (entries.length < count) {
    if (zip.readUInt32LE(at) !== ENTRY) throw damaged('Its directory is damaged.');
    const entry = readEntry(zip, at);
    refuseLargeArchive((total += entry.size));
    entries.push(entry);
    at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
  return entries;
}

/** The end record has 22 bytes, and a comment of up to 65,535 follows it. */
function findEnd(zip: Buffer): number {
  for (let at = zip.length - 22; at >= Math.max(0, zip.length - 22 - 0xffff); at--) {
    if (zip.readUInt32LE(at) === END) return at;
  }
  throw damaged('It is not a zip file, or not a complete one.');
}

function readEntry(zip: Buffer, at: number): ZipEntry {
  const nameEnd = at + 46 + zip.readUInt16LE(at + 28);
  const name = decodeText(zip.subarray(at + 46, nameEnd));
  const method = zip.readUInt16LE(at + 10);
  const checksum = zip.readUInt32LE(at + 16);
  const mode = zip.readUInt16LE(at + 40);
  const wide = zip64Fields(zip.subarray(nameEnd, nameEnd + zip.readUInt16LE(at + 30)));
  const [size = 0, packedSize = 0, header = 0] = [24, 20, 42]
    .map((field) => zip.readUInt32LE(at + field))
    .map((value) => (value === IN_ZIP64 ? (wide.shift() ?? value) : value));
  if (zip.readUInt16LE(at + 8) & 1) throw damaged(`${quote(name)} is encrypted.`);
  if (method !== STORED && method !== DEFLATED)
    throw damaged(`${quote(name)} is packed with a method other than Deflate.`);
  const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
  return {
    name,
    size,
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

function zip64Fields(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    return Array.from({ length: extra.readUInt16LE(at + 2) >> 3 }, (_, index) => readUInt64(extra, at + 4 + index * 8));
  }
  return [];
}

function readUInt64(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at));
}
