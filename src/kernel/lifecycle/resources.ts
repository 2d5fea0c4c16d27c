import { posix } from 'node:path';
import type { Side } from '../../protocol';
import { findGuessedEncoding } from '../descriptors/guessed-encoding';
import { problemIn } from '../descriptors/problems';
import { decodeText } from '../descriptors/text';
import type { SourceFile } from '../model';
import type { ProblemStore } from '../stores/problems';
import type { Run } from './run';

/** Windows ignores letter case, trailing dots and spaces, and a stream name after a colon. */
const MAIN_FOLDER = /^main[. ]*(:[^/]*)?(\/|$)/i;

/**
 * Finds a file of a bundle or of one of its fragments. Nothing outside is found, and for the window nothing in main/.
 */
export function findResource({ id, resolved }: Run, given: string, side: Side): SourceFile {
  const path = posix.normalize(given.replaceAll('\\', '/').replace(/^\/*(\$nl\$\/)?/, ''));
  if (path.split('/')[0] === '..') throw new Error(`${given} lies outside the bundle ${id}`);
  if (side === 'renderer' && MAIN_FOLDER.test(path)) throw new Error(`The window cannot read ${given}: it is in main/`);
  const holder = [resolved.bundle, ...resolved.fragments].find(({ files }) => files.isFile(path));
  if (holder) return { files: holder.files, path };
  throw new Error(`The bundle ${id} has no file ${given}`);
}

export function readResource(run: Run, given: string, side: Side): Uint8Array {
  const { files, path } = findResource(run, given, side);
  const bytes = files.read(path);
  if (bytes) return bytes;
  throw new Error(`The bundle ${run.id} has no file ${given} that can be read`);
}

/** An encoding that has to be guessed is a problem, for as long as the bundle runs. */
export function readText(run: Run, given: string, side: Side, problems: Pick<ProblemStore, 'set'>): string {
  const { files, path } = findResource(run, given, side);
  const bytes = readResource(run, given, side);
  const guess = findGuessedEncoding(path, bytes);
  if (guess) problems.set(`text ${path}`, [problemIn(run.id, files.describe(path), guess)], run.run);
  return decodeText(bytes);
}
