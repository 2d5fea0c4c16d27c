import { extname } from 'node:path';

const EXTENSIONS: Readonly<Record<string, string>> = {
  'application/json': 'json map',
  'application/pdf': 'pdf',
  'application/wasm': 'wasm',
  'audio/mp4': 'm4a',
  'audio/mpeg': 'mp3',
  'image/jpeg': 'jpg jpeg',
  'image/svg+xml': 'svg',
  'image/x-icon': 'ico',
  'text/javascript': 'js mjs',
  'text/plain': 'txt',
};

/** Those whose subtype is spelled as their extension. */
const KINDS: Readonly<Record<string, string>> = {
  audio: 'aac flac ogg wav',
  font: 'otf ttf woff woff2',
  image: 'avif bmp gif png webp',
  text: 'css html vtt',
  video: 'mp4 webm',
};

export function typeOf(path: string): string {
  const extension = extname(path).slice(1).toLowerCase();
  const findIn = (table: typeof KINDS): string | undefined =>
    Object.keys(table).find((key) => table[key]?.split(' ').includes(extension));
  const kind = findIn(KINDS);
  return kind ? `${kind}/${extension}` : (findIn(EXTENSIONS) ?? 'application/octet-stream');
}
