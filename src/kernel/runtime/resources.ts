import { posix } from 'node:path';
import type { Side } from '../../common/protocol';
import type { Run } from './run';

/** Windows ignores letter case, trailing dots and spaces, and a stream name after a colon. */
const MAIN_FOLDER = /^main[. ]*(:[^/]*)?(\/|$)/i;

/** Reads a file of a bundle or of one of its fragments. Nothing outside is read, and for the window nothing in main/. */
export function readResource({ id, resolved }: Run, path: string, side: Side): Uint8Array {
  const inner = posix.normalize(path.replaceAll('\\', '/').replace(/^\/*(\$nl\$\/)?/, ''));
  if (inner.split('/')[0] === '..') throw new Error(`${path} lies outside the bundle ${id}`);
  if (side === 'renderer' && MAIN_FOLDER.test(inner)) throw new Error(`The window cannot read ${path}: it is in main/`);
  for (const { files } of [resolved.bundle, ...resolved.fragments]) {
    const bytes = files.read(inner);
    if (bytes) return bytes;
  }
  throw new Error(`The bundle ${id} has no file ${path}`);
}
