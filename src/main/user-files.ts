import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import type { ProtocolResponse } from 'electron';

/** Streams a file of the user's, or the part of it that a player asks for. */
export async function respondWithFile(
  path: string,
  range: string | undefined,
  common: object,
): Promise<ProtocolResponse> {
  const { size } = await stat(path);
  const headers = { ...common, 'Accept-Ranges': 'bytes', 'Content-Security-Policy': "sandbox; default-src 'none'" };
  const [, from, to] = /^bytes=(\d*)-(\d*)$/.exec(range ?? '') ?? [];
  if (!from && !to) return { data: createReadStream(path), headers: { ...headers, 'Content-Length': `${size}` } };
  const start = from ? Number(from) : Math.max(0, size - Number(to));
  const end = from && to ? Math.min(Number(to) + 1, size) : size;
  if (start >= end)
    return { statusCode: 416, data: Readable.from([]), headers: { ...headers, 'Content-Range': `bytes */${size}` } };
  const part = { 'Content-Range': `bytes ${start}-${end - 1}/${size}`, 'Content-Length': `${end - start}` };
  return { statusCode: 206, data: createReadStream(path, { start, end: end - 1 }), headers: { ...headers, ...part } };
}
