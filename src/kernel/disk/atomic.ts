/** Changes to the disk that happen whole or not at all. Every rename of ours goes through here. */
import { randomBytes } from 'node:crypto';
import fs, { type Stats } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** On Windows a virus scanner or an indexer that has a file open makes its rename fail with these, for a moment. */
const PASSING = ['EPERM', 'EBUSY', 'EACCES'];
/** About two seconds in all. */
const PAUSES_MS = [5, 10, 25, 60, 100, 200, 300, 500, 800];

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? '';
}

/** Blocks the thread. */
export function pause(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** `renameSync`, tried again while Windows may only be holding the file for a moment. */
export function renamePatiently(from: string, to: string): void {
  for (const ms of process.platform === 'win32' ? PAUSES_MS : []) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (!PASSING.includes(codeOf(error))) throw error;
      pause(ms);
    }
  }
  fs.renameSync(from, to);
}

/**
 * Leaves either the old content or the new, whatever happens midway. A link is written through, permissions and
 * owner stay, a read-only file is refused, and missing folders are made.
 *
 * A file that another cannot stand in for is written in place: one with hard links, one that is somebody else's, one
 * in a folder that takes no new files, and a device.
 */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old && !old.isFile()) return fs.writeFileSync(path, content);
  if (old) fs.accessSync(path, fs.constants.W_OK);
  const file = targetOf(path);
  fs.mkdirSync(dirname(file), { recursive: true });
  // Watchers ignore a name that starts with a dot.
  const draft = join(dirname(file), `.draft-${randomBytes(6).toString('hex')}`);
  try {
    if (writeDraft(draft, content, old)) renamePatiently(draft, file);
    else fs.writeFileSync(file, content);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Says whether the draft can take the place of `old`. It is written even if not, to find a full disk in time. */
function writeDraft(draft: string, content: string | Uint8Array, old?: Stats): boolean {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(draft, 'wx', old?.mode);
    fs.writeFileSync(descriptor, content);
    if (old) {
      const { uid, gid, mode } = fs.fstatSync(descriptor);
      if (uid !== old.uid || gid !== old.gid) fs.fchownSync(descriptor, old.uid, old.gid);
      if (mode !== old.mode) fs.fchmodSync(descriptor, old.mode);
    }
    fs.fsyncSync(descriptor);
    return !old || old.nlink <= 1;
  } catch (error) {
    if (old && ['EACCES', 'EPERM', 'ENOTSUP'].includes(codeOf(error))) return false;
    throw error;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** Where a chain of links ends, even if nothing is there yet. The caller's `stat` has refused a circle. */
function targetOf(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return targetOf(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}
