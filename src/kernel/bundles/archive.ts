import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { refuseLargeDescriptor } from '../descriptors/limits';
import { quote } from '../descriptors/problems';
import { EMPTY, type Listing, normalizePath, type Tree } from './files';
import { isIgnoredName } from './locations';
import { unpack } from './unpack';
import { damaged, readZip, refuseLargeArchive, type ZipEntry } from './zip';

const LONGEST_PATH = 1024;

/**
 * A .zip or .jar, kept in memory as it was when it was read. If one folder encloses everything, that folder counts as
 * the root.
 */
export class ArchiveTree implements Tree {
  readonly strayLinks: string[] = [];
  private readonly zip: Buffer;
  private readonly entries = new Map<string, ZipEntry>();
  private readonly listings = new Map<string, Map<string, 'file' | 'folder'>>();
  private readonly prefix: string;
  private digest?: string;

  constructor(private readonly location: string) {
    refuseLargeArchive(statSync(location).size);
    this.zip = readFileSync(location);
    const files = readZip(this.zip)
      .map((entry) => ({ entry, path: safePath(entry.name) }))
      .filter(({ entry, path }) => path && !/[/\\]$/.test(entry.name) && !path.startsWith('__MACOSX/'));
    this.prefix = enclosingFolder(files.map(({ path }) => path));
    for (const { entry, path } of files) {
      if (!path.startsWith(this.prefix)) continue;
      if (entry.isLink) this.strayLinks.push(path.slice(this.prefix.length));
      else this.add(path.slice(this.prefix.length), entry);
    }
  }

  list(folder: string): Listing {
    return this.listings.get(folder) ?? EMPTY;
  }

  isFile(path: string): boolean {
    return this.entries.has(normalizePath(this.spell(path)) ?? '');
  }

  spell(path: string): string {
    return path.normalize();
  }

  read(path: string): Uint8Array | undefined {
    return this.entries.get(normalizePath(this.spell(path)) ?? '')?.unpack();
  }

  readDescriptor(path: string): Uint8Array {
    const entry = this.entries.get(path)!;
    refuseLargeDescriptor(entry.size);
    return entry.unpack();
  }

  describe(path: string): string {
    return path ? this.location + sep + (this.prefix + path).replaceAll('/', sep) : this.location;
  }

  materialize(cache: string): string {
    this.digest ??= createHash('sha256').update(this.zip).digest('hex').slice(0, 20);
    return unpack(this.entries, cache, this.digest);
  }

  private add(path: string, entry: ZipEntry): void {
    this.entries.set(path, entry);
    let kind: 'file' | 'folder' = 'file';
    for (let rest = path; rest; kind = 'folder') {
      const slash = rest.lastIndexOf('/');
      const name = rest.slice(slash + 1);
      const folder = rest.slice(0, Math.max(slash, 0));
      const listing = this.listings.get(folder) ?? new Map();
      if (listing.get(name) === kind) return;
      if (listing.has(name)) throw damaged(`${quote(rest)} is both a file and a folder.`);
      this.listings.set(folder, listing.set(name, kind));
      rest = folder;
    }
  }
}

function safePath(name: string): string {
  const path = /^([/\\].|[a-z]:)|\0/i.test(name) ? undefined : normalizePath(name.normalize());
  if (path === undefined) throw damaged(`The entry ${quote(name)} leads outside the bundle.`);
  if (path.length > LONGEST_PATH) throw damaged(`The entry ${quote(name)} has more than ${LONGEST_PATH} characters.`);
  return path;
}

/** Such as `com.acme.ui/`, or the empty prefix. Loose files beside it, such as a README, do not count. */
function enclosingFolder(paths: readonly string[]): string {
  if (paths.some((path) => /^(meta-inf\/manifest\.mf|plugin\.xml)$/i.test(path))) return '';
  const folders = new Set(paths.map((path) => path.slice(0, path.indexOf('/') + 1)));
  const [only = '', ...others] = [...folders].filter((folder) => folder && !isIgnoredName(folder.slice(0, -1)));
  return others.length === 0 ? only : '';
}
