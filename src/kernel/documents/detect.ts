/** Finds out which encoding a file has, and whether that is known or only guessed. */
import { isAscii, isUtf8 } from 'node:buffer';
import type { Form } from '../../protocol/documents';
import { ENCODINGS, findDeclaration, HEAD_LENGTH } from '../../protocol/encodings';
import { detectEncoding } from '../descriptors/text';
import { codecOf, encodingNamed } from './codecs';

/** The encoding in which a file is to be read. */
export type Detection = Pick<Form, 'encoding' | 'guessed'>;

export const MARKS: Readonly<Record<string, Buffer | undefined>> = {
  'utf-8': Buffer.of(0xef, 0xbb, 0xbf),
  'utf-16le': Buffer.of(0xff, 0xfe),
  'utf-16be': Buffer.of(0xfe, 0xff),
};

const WESTERN = 'windows-1252';
const SAMPLE_LENGTH = 32_768;
/** Of the detector's confidence, which goes up to 100. */
const CONVINCING = 50;
/**
 * Encodings to try for short texts, which the detector cannot tell apart. The strictest come first, since the fewest
 * other texts are valid in them.
 */
const OTHER_SCRIPTS = ['shift_jis', 'euc-jp', 'euc-kr', 'gb18030', 'big5'];
/** The detector's names for encodings that Windows extends. */
const EXTENDED: Readonly<Record<string, string>> = {
  'iso-8859-1': WESTERN,
  'iso-8859-8': 'windows-1255',
  'iso-8859-9': 'windows-1254',
};

export function hasMark(bytes: Buffer, encoding: string): boolean {
  const mark = MARKS[encoding];
  return mark?.equals(bytes.subarray(0, mark.length)) ?? false;
}

/**
 * Decides on a file's encoding. What the bytes show plainly counts first, then what the file declares, then the
 * encoding that it had `earlier`. Only after that is the encoding guessed.
 */
export async function detect(bytes: Buffer, earlier?: string): Promise<Detection> {
  const apparent = detectEncoding(bytes);
  const isPlain = isAscii(bytes);
  if (apparent.startsWith('utf-16') || hasMark(bytes, 'utf-8') || (!isPlain && isUtf8(bytes))) {
    return { encoding: apparent };
  }
  const declaration = findDeclaration(bytes.toString('latin1', 0, HEAD_LENGTH));
  const declared = declaration && (await encodingNamed(declaration.name));
  if (declared && !declared.startsWith('utf-')) return { encoding: declared };
  // The file declares an encoding that we do not have. ASCII is the only part of it that we can be sure to write
  // properly.
  if (declaration && !declaration.isComment && !declared && isPlain) return { encoding: 'ascii', guessed: true };
  if (earlier && !declared && !earlier.startsWith('utf-')) return { encoding: earlier };
  if (isPlain) return { encoding: 'utf-8' };
  return { encoding: apparent === 'mixed' ? apparent : await guess(sampleOf(bytes)), guessed: true };
}

async function guess(sample: Buffer): Promise<string> {
  const { analyse } = await import('chardet');
  const fitting = new Map<string, number>();
  for (const { name, confidence } of analyse(sample)) {
    const encoding = EXTENDED[name.toLowerCase()] ?? name.toLowerCase();
    if (!ENCODINGS.has(encoding) || encoding.startsWith('utf-') || fitting.has(encoding)) continue;
    if (!(await codecOf(encoding)).decode(sample).includes('\ufffd')) fitting.set(encoding, confidence);
  }
  const [[best, confidence] = [WESTERN, 0]] = fitting;
  if (confidence >= CONVINCING) return best;
  const latin1 = sample.toString('latin1');
  const count = (pattern: RegExp): number => latin1.match(pattern)?.join('').length ?? 0;
  // Latin scripts have an accent here and there. In the others, whole words lie beyond ASCII.
  if (count(/[\x80-\xff]{3,}/g) * 3 > count(/[\x80-\xff]+/g)) {
    return [...OTHER_SCRIPTS, 'windows-1251'].find((encoding) => fitting.has(encoding)) ?? best;
  }
  return confidence > Math.max(2 * (fitting.get(WESTERN) ?? 0), CONVINCING / 2) ? best : WESTERN;
}

/** Whole lines, from the first one that goes beyond ASCII. */
function sampleOf(bytes: Buffer): Buffer {
  const first = bytes.findIndex((byte) => byte > 0x7f);
  const start = Math.max(bytes.lastIndexOf('\n', first) + 1, first - SAMPLE_LENGTH / 2);
  const end = bytes.indexOf('\n', start + SAMPLE_LENGTH);
  return bytes.subarray(start, Math.min(end < 0 ? bytes.length : end, start + 2 * SAMPLE_LENGTH));
}
