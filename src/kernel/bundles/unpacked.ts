import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { isAlive } from '../disk/lock';
import { ArchiveTree } from './archive';
import type { BundleFiles } from './files';

const KEPT_DAYS = 30;
const LEASE = /^in-use-(\d+)-/;

/** The folder of unpacked archives, which all processes on one data folder share. Each leaves a lease in it. */
export class UnpackedArchives {
  private readonly lease: string;
  private readonly used = new Set<string>();
  private readonly roots = new WeakMap<BundleFiles, string>();

  constructor(private readonly folder: string) {
    this.lease = join(folder, `in-use-${process.pid}-${randomBytes(4).toString('hex')}`);
  }

  /**
   * The real folder with a bundle's files. Checking an unpacked archive looks at each of its files. So that is done the
   * first time, and after that only if the file at `path` has gone.
   */
  rootOf(files: BundleFiles, path: string = ''): string {
    if (!(files instanceof ArchiveTree)) return files.materialize(this.folder);
    const known = this.roots.get(files);
    if (known && fs.existsSync(join(known, files.spell(path)))) return known;
    this.takeLease();
    const root = files.materialize(this.folder);
    this.used.add(root);
    this.roots.set(files, root);
    return root;
  }

  /** Gives up this process's lease. The last process to do so deletes the archives that nobody has used for a month. */
  release(): void {
    const now = new Date();
    try {
      fs.rmSync(this.lease, { force: true });
      const entries = fs.readdirSync(this.folder);
      for (const root of this.used) if (fs.statSync(root, { throwIfNoEntry: false })) fs.utimesSync(root, now, now);
      if (entries.some((name) => LEASE.test(name) && isAlive(Number(LEASE.exec(name)![1])))) return;
      for (const name of entries) {
        const path = join(this.folder, name);
        const isOld = now.getTime() - fs.statSync(path).mtimeMs > KEPT_DAYS * 86_400_000;
        if (isOld || LEASE.test(name)) fs.rmSync(path, { recursive: true });
      }
    } catch {
      // A cache that cannot be cleared only costs space.
    }
  }

  private takeLease(): void {
    try {
      fs.mkdirSync(this.folder, { recursive: true });
      fs.writeFileSync(this.lease, '');
    } catch {
      // A cache that cannot be written is still good for reading.
    }
  }
}
