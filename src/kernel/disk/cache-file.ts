/** A file that holds one value for the next launch. A checksum comes first, so that a damaged file is never believed. */
import { readFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { crc32 } from 'node:zlib';
import { writeAtomically } from './atomic';

const CHECKSUM_BYTES = 4;

/** Gives nothing if the file is missing or damaged. */
export function readCacheFile(file: string): unknown {
  try {
    const bytes = readFileSync(file);
    const body = bytes.subarray(CHECKSUM_BYTES);
    return bytes.readUInt32LE() === crc32(body) ? deserialize(body) : undefined;
  } catch {
    return undefined;
  }
}

/** Never throws, since a cache that cannot be made or written only costs time. */
export function writeCacheFile(file: string, makeValue: () => unknown): void {
  try {
    const body = serialize(makeValue());
    const checksum = Buffer.alloc(CHECKSUM_BYTES);
    checksum.writeUInt32LE(crc32(body));
    writeAtomically(file, Buffer.concat([checksum, body]));
  } catch {
    // The next launch does without.
  }
}
