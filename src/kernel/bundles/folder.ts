import {
  closeSync,
  type Dirent,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { join, sep } from 'node:path';
import { readPatiently } from '../../node-host/locks';
import { refuseLargeDescriptor } from '../descriptors/limits';
import { isInside } from '../paths';
import { EMPTY, kindOf, type Listing, normalizePath, type Tree } from './files';

/** Nearly every descriptor fits, which saves asking for its size. */
const scratch = Buffer.allocUnsafe(64 * 1024);

/** A bundle's folder. Each folder in it is listed once, on first use. Links that lead outside count as absent. */
export class FolderTree implements Tree {
  readonly strayLinks: string[] = [];
  private readonly listings = new Map<string, Listing>();

  /** Throws if the folder cannot be read. */
  constructor(private readonly location: string) {
    this.listings.set('', this.readListing(''));
  }

  list(folder: string): Listing {
    let listing = this.listings.get(folder);
    if (listing) return listing;
    if (kindOf(this, folder) !== 'folder') return EMPTY;
    try {
      listing = this.readListing(folder);
    } catch (error) {
      if (/^meta-inf$/i.test(folder)) throw error;
      listing = EMPTY;
    }
    this.listings.set(folder, listing);
    return listing;
  }

  isFile(path: string): boolean {
    return kindOf(this, this.spell(path)) === 'file';
  }

  /** macOS writes "ö" as two characters, where a keyboard types one. */
  spell(path: string): string {
    if (!/\P{ASCII}/u.test(path)) return path;
    const steps = normalizePath(path)?.split('/') ?? [path];
    return steps.reduce((folder, step) => {
      const listing = this.list(folder);
      const name = listing.has(step) ? step : [...listing.keys()].find((one) => one.normalize() === step.normalize());
      return folder ? `${folder}/${name ?? step}` : (name ?? step);
    }, '');
  }

  read(path: string): Uint8Array | undefined {
    try {
      const file = realpathSync(this.describe(normalizePath(this.spell(path)) ?? ''));
      return isInside(this.materialize(), file) && statSync(file).isFile() ? readPatiently(file) : undefined;
    } catch {
      return undefined;
    }
  }

  readDescriptor(path: string): Uint8Array {
    const descriptor = openSync(this.describe(path), 'r');
    try {
      const length = readSync(descriptor, scratch, 0, scratch.length, 0);
      if (length < scratch.length) return Buffer.from(scratch.subarray(0, length));
      refuseLargeDescriptor(fstatSync(descriptor).size);
      return readFileSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  }

  describe(path: string): string {
    return path ? this.location + sep + path.replaceAll('/', sep) : this.location;
  }

  materialize(): string {
    return realpathSync(this.location);
  }

  private readListing(folder: string): Listing {
    const path = this.describe(folder);
    const listing = new Map<string, 'file' | 'folder'>();
    for (const entry of readdirSync(path, { withFileTypes: true })) {
      const target = entry.isSymbolicLink() ? this.follow(join(path, entry.name)) : entry;
      if (!target) this.strayLinks.push(folder ? `${folder}/${entry.name}` : entry.name);
      else if (target.isFile()) listing.set(entry.name, 'file');
      else if (target.isDirectory()) listing.set(entry.name, 'folder');
    }
    return listing;
  }

  private follow(link: string): Pick<Dirent, 'isFile' | 'isDirectory'> | undefined {
    try {
      return isInside(this.materialize(), realpathSync(link)) ? statSync(link) : undefined;
    } catch {
      return undefined;
    }
  }
}
