/**
 * Writes the user's files in place, so that nothing about them changes but the content: links, owner, access lists
 * and extended attributes all stay. A safety copy covers the moment in which a file is half written.
 */
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { messages } from '../../protocol/messages';
import { messageOf } from '../../util/errors';
import { codeOf, overwriteFile, writeAtomically } from './atomic';

const VERSION = 1;

/** The first line of a safety copy. The file's old bytes follow it, and then the new ones. */
interface Head {
  readonly version: number;
  readonly path: string;
  readonly oldLength: number;
}

/** A write that fails leaves the old content. One that is interrupted is undone by `restoreInterrupted`. */
export function writeSafely(path: string, content: Buffer, dataFolder: string): void {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) return writeAtomically(path, content);
  // A file that is locked or read-only is refused before anything is copied.
  fs.closeSync(fs.openSync(path, 'r+'));
  const old = fs.readFileSync(path);
  const copy = keepCopy(path, old, content, dataFolder);
  try {
    overwriteFile(path, content, old);
  } catch (error) {
    if (!holds(path, old)) {
      throw new Error(messages.get('documents.why.damaged', { reason: messageOf(error), copy }), { cause: error });
    }
    fs.rmSync(copy, { force: true });
    throw error;
  }
  try {
    fs.rmSync(copy);
  } catch {
    // The file is saved. The next launch finds it whole, and removes the copy then.
  }
}

/** Gives each file whose save was cut short its old content back, and says so. */
export function restoreInterrupted(dataFolder: string, report: (message: string) => void): void {
  const folder = join(dataFolder, 'saving');
  const names = fs.existsSync(folder) && fs.statSync(folder).isDirectory() ? fs.readdirSync(folder) : [];
  for (const copy of names.filter((name) => name.endsWith('.copy')).map((name) => join(folder, name))) {
    try {
      const news = restore(copy);
      fs.rmSync(copy);
      if (news) report(news);
    } catch (error) {
      report(messages.get('documents.interrupted.failed', { copy, reason: messageOf(error) }));
    }
  }
}

function keepCopy(path: string, old: Buffer, content: Buffer, dataFolder: string): string {
  const head: Head = { version: VERSION, path, oldLength: old.length };
  try {
    const copy = join(dataFolder, 'saving', `${randomUUID()}.copy`);
    fs.mkdirSync(join(dataFolder, 'saving'), { recursive: true, mode: 0o700 });
    writeAtomically(copy, Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), old, content]));
    return copy;
  } catch {
    // Fall back to a copy beside the file, since saving has to work even when the data folder is full. Here the user
    // can find the copy without help.
    const copy = `${path}.before-save-${randomUUID().slice(0, 8)}`;
    try {
      fs.writeFileSync(copy, old, { flag: 'wx', mode: 0o600, flush: true });
    } catch (error) {
      if (codeOf(error) !== 'EEXIST' && fs.existsSync(copy)) fs.rmSync(copy);
      throw error;
    }
    return copy;
  }
}

/** Gives what the user has to be told, if anything. */
function restore(copy: string): string | undefined {
  const stored = fs.readFileSync(copy);
  const start = stored.indexOf('\n') + 1;
  const { version, path, oldLength } = JSON.parse(stored.toString('utf8', 0, start)) as Head;
  if (version !== VERSION) throw new Error(`it has format ${version}, from a newer release`);
  const old = stored.subarray(start, start + oldLength);
  const wanted = stored.subarray(start + oldLength);
  const found = fs.existsSync(path) ? fs.readFileSync(path) : undefined;
  if (found?.equals(old) || found?.equals(wanted)) return undefined;
  if (found && isTorn(found, old, wanted)) {
    overwriteFile(path, old, found);
    return messages.get('documents.interrupted', { path });
  }
  const kept = copy.replace(/\.copy$/, '.old');
  writeAtomically(kept, old);
  return messages.get('documents.interrupted.changed', { path, kept });
}

/**
 * Whether this content can only be the result of our own interrupted write. After a power cut, blocks that were never
 * written read as zeros.
 */
function isTorn(found: Buffer, old: Buffer, wanted: Buffer): boolean {
  const lengths = [old.length, wanted.length];
  if (found.length < Math.min(...lengths) || found.length > Math.max(...lengths)) return false;
  return found.every((byte, at) => byte === old[at] || byte === wanted[at] || byte === 0);
}

function holds(path: string, content: Buffer): boolean {
  try {
    return fs.readFileSync(path).equals(content);
  } catch {
    return false;
  }
}
