import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Readable } from 'node:stream';

/** Streams a file of the user's, or the part of it that a player asks for. */
export async function respondWithFile(path: string, range: string | null, common: object): Promise<Response> {
  const { size } = await stat(path);
  const stream = (part?: object): ReadableStream => Readable.toWeb(createReadStream(path, part)) as ReadableStream;
  const headers = { ...common, 'Accept-Ranges': 'bytes', 'Content-Security-Policy': "sandbox; default-src 'none'" };
  const [, from, to] = /^bytes=(\d*)-(\d*)$/.exec(range ?? '') ?? [];
  if (!from && !to) return new Response(stream(), { headers: { ...headers, 'Content-Length': `${size}` } });
  const start = from ? Number(from) : Math.max(0, size - Number(to));
  const end = from && to ? Math.min(Number(to) + 1, size) : size;
  if (start >= end)
    return new Response(null, { status: 416, headers: { ...headers, 'Content-Range': `bytes */${size}` } });
  const part = { 'Content-Range': `bytes ${start}-${end - 1}/${size}`, 'Content-Length': `${end - start}` };
  return new Response(stream({ start, end: end - 1 }), { status: 206, headers: { ...headers, ...part } });
}
