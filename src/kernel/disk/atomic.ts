/** Changes to the disk that happen whole or not at all. Every rename of ours goes through here. */
import { randomBytes } from 'node:crypto';
import fs, { type Stats } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { patiently } from '../../node-host/locks';

/**
 * On Windows, a rename fails with one of these codes for as long as a virus scanner or an indexer has the file open.
 */
const PASSING = ['EPERM', 'EBUSY', 'EACCES'];

/** The codes of a write that fails for lack of room. */
export const NO_ROOM: readonly string[] = ['ENOSPC', 'EDQUOT'];
/** The codes of an access that the system does not allow. */
export const NOT_ALLOWED: readonly string[] = ['EACCES', 'EPERM', 'EROFS'];

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? '';
}

/** `renameSync`, tried again while Windows may only be holding the file for a moment. */
export function renamePatiently(from: string, to: string): void {
  patiently(
    () => fs.renameSync(from, to),
    (error) => process.platform === 'win32' && PASSING.includes(codeOf(error)),
  );
}

/**
 * Leaves either the old content or the new, whatever happens midway. A link is written through, permissions and
 * owner stay, a read-only file is refused, and missing folders are made.
 *
 * Some files cannot be replaced by a new file, and are written in place: a file with hard links, a file of another
 * user, a file in a folder that takes no new files, and a device.
 *
 * A replaced file loses its extended attributes and its own access list, which Node cannot copy. So the user's
 * documents go through `writeSafely`.
 */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old && !old.isFile()) return fs.writeFileSync(path, content);
  if (old) fs.accessSync(path, fs.constants.W_OK);
  const file = targetOf(path);
  makeFolder(dirname(file));
  // Watchers ignore a name that starts with a dot.
  const draft = join(dirname(file), `.draft-${randomBytes(6).toString('hex')}`);
  try {
    if (writeDraft(draft, content, old)) renamePatiently(draft, file);
    else overwriteFile(file, Buffer.from(content), fs.readFileSync(file));
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** On Windows, making a drive's root fails even though it is there. */
export function makeFolder(folder: string): void {
  if (!fs.existsSync(folder)) fs.mkdirSync(folder, { recursive: true });
}

/** Replaces the `old` content within the file itself. If the disk refuses, it puts `old` back before it throws. */
export function overwriteFile(path: string, content: Buffer, old: Buffer): void {
  const file = fs.openSync(path, 'r+');
  const put = (bytes: Buffer, from: number, to: number): void => {
    for (let at = from; at < to;) at += fs.writeSync(file, bytes, at, to - at, at);
  };
  let isTouched = false;
  try {
    const { mode } = fs.fstatSync(file);
    // Write the part that makes the file longer first, so that a full disk shows while the old bytes are still intact.
    put(content, old.length, content.length);
    isTouched = true;
    put(content, 0, Math.min(old.length, content.length));
    fs.ftruncateSync(file, content.length);
    flush(file);
    // A write clears the set-user-id and set-group-id bits, and only the owner may set them again.
    const now = fs.fstatSync(file);
    if (now.mode !== mode && now.uid === process.getuid?.()) fs.fchmodSync(file, mode);
  } catch (error) {
    fs.ftruncateSync(file, old.length);
    if (isTouched) put(old, 0, old.length);
    flush(file);
    throw error;
  } finally {
    fs.closeSync(file);
  }
}

/** Flushes a file to the disk. Some network and cloud drives cannot do that. */
function flush(descriptor: number): void {
  try {
    fs.fsyncSync(descriptor);
  } catch (error) {
    if (!['EINVAL', 'ENOTSUP', 'ENOSYS', 'EISDIR'].includes(codeOf(error))) throw error;
  }
}

/** Says whether the draft can take the place of `old`. */
function writeDraft(draft: string, content: string | Uint8Array, old?: Stats): boolean {
  if (old && old.nlink > 1) return false;
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(draft, 'wx', old?.mode);
    fs.writeFileSync(descriptor, content);
    if (old) {
      const { uid, gid, mode } = fs.fstatSync(descriptor);
      if (uid !== old.uid || gid !== old.gid) fs.fchownSync(descriptor, old.uid, old.gid);
      if (mode !== old.mode) fs.fchmodSync(descriptor, old.mode);
    }
    flush(descriptor);
    return true;
  } catch (error) {
    if (old && ['EACCES', 'EPERM', 'ENOTSUP'].includes(codeOf(error))) return false;
    throw error;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/**
 * The path at which a chain of links ends, even if no file is there yet. The links cannot form a cycle, since the
 * caller's `stat` would have thrown.
 */
function targetOf(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return targetOf(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}
