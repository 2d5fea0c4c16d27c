import { isUtf8 } from 'node:buffer';
import { readFile, stat } from 'node:fs/promises';

const LARGEST_MB = 4;

export async function readXmlFile(file: string): Promise<string> {
  const stats = await stat(file).catch((cause: NodeJS.ErrnoException) => {
    throw cause.code === 'ENOENT' ? new Error(`${file} does not exist`, { cause }) : cause;
  });
  if (!stats.isFile()) throw new Error(`${file} is not a file`);
  if (stats.size > LARGEST_MB * 2 ** 20) throw new Error(`${file} is larger than the limit of ${LARGEST_MB} MB`);
  const bytes = await readFile(file);
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** The bytes come before the declaration, which editors leave as it was when they save in another encoding. */
function encodingOf(bytes: Buffer): string {
  if (bytes[0] === 0xff || bytes[1] === 0) return 'utf-16le';
  if (bytes[0] === 0xfe || bytes[0] === 0) return 'utf-16be';
  if (isUtf8(bytes)) return 'utf-8';
  const declared = /<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  return declared && !/^utf/i.test(declared) && isKnown(declared) ? declared : 'windows-1252';
}

function isKnown(encoding: string): boolean {
  try {
    return Boolean(new TextDecoder(encoding));
  } catch {
    return false;
  }
}
