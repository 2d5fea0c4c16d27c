/** Unpacks an archive into a cache, and tells whether the copy that is there is still good. */
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { groupBy } from '../../util/group';
import { once } from '../../util/once';
import { codeOf, NO_ROOM, NOT_ALLOWED, renamePatiently } from '../disk/atomic';
import type { ZipEntry } from './zip';

/** By their paths in the bundle. */
type Entries = ReadonlyMap<string, ZipEntry>;

/** Every unpacked file gets this date, so that a later change to it shows. */
const UNTOUCHED = new Date('2000-01-01T00:00:00Z');
const UNWRITABLE = [...NOT_ALLOWED, ...NO_ROOM];

/** Takes the place of a cache that cannot be written, until this process ends. */
const temporaryCache = once(() => {
  const folder = fs.mkdtempSync(join(tmpdir(), 'penumbra-archives-'));
  process.once('exit', () => {
    try {
      fs.rmSync(folder, { recursive: true });
    } catch {
      // On Windows, an addon that has been loaded cannot be deleted.
    }
  });
  return folder;
});

/** Gives the real path of a folder that holds the entries. `name` must change whenever their content does. */
export function unpack(entries: Entries, cache: string, name: string): string {
  try {
    return provide(entries, join(cache, name));
  } catch (error) {
    if (!UNWRITABLE.includes(codeOf(error))) throw error;
    return provide(entries, join(temporaryCache(), name));
  }
}

function provide(entries: Entries, folder: string): string {
  if (!isIntact(entries, folder)) write(entries, folder);
  return fs.realpathSync(folder);
}

/**
 * Compares each file's size, and its checksum too. Reading all the files of a library would slow every launch, so their
 * checksums are compared only if their dates have changed.
 */
function isIntact(entries: Entries, folder: string): boolean {
  // On Windows and macOS, entries that differ only in letter case become one file, with the content of either.
  const namesakes = groupBy([...entries], ([path]) => path.toLowerCase());
  return [...entries.keys()].every((path) => {
    const file = join(folder, path);
    const found = fs.statSync(file, { throwIfNoEntry: false });
    const fitting = namesakes.get(path.toLowerCase())!.filter(([, { size }]) => size === found?.size);
    if (!found?.isFile() || fitting.length === 0) return false;
    if (path.includes('node_modules/') && found.mtimeMs === UNTOUCHED.getTime()) return true;
    const actual = crc32(fs.readFileSync(file));
    return fitting.some(([, { checksum }]) => checksum === actual);
  });
}

/** The folder appears whole or not at all, even if another process is at the same work. */
function write(entries: Entries, folder: string): void {
  fs.mkdirSync(dirname(folder), { recursive: true });
  const draft = fs.mkdtempSync(`${folder}-`);
  try {
    for (const [path, entry] of entries) {
      const file = join(draft, path);
      fs.mkdirSync(dirname(file), { recursive: true });
      fs.writeFileSync(file, entry.unpack(), { mode: entry.isExecutable ? 0o755 : 0o644 });
      fs.utimesSync(file, new Date(), UNTOUCHED);
    }
    if (isIntact(entries, folder)) return;
    fs.rmSync(folder, { recursive: true, force: true });
    renamePatiently(draft, folder);
  } catch (error) {
    if (!fs.existsSync(folder) || !isIntact(entries, folder)) throw error;
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}
