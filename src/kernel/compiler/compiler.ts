import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Side } from '../../protocol';
import { UnpackedArchives } from '../bundles/unpacked';
import { decodeText } from '../descriptors/text';
import { PLATFORM_FOLDER } from '../installation';
import type { BundleFiles, SourceFile } from '../model';
import { isInside } from '../paths';
import { build, diagnosticsOf } from './build';
import { ProgramCache, removeOldEntries } from './cache';
import { withEsbuild } from './esbuild';
import { type Input, type Job, loaderFor } from './graph';
import type { Compilation, Diagnostic } from './program';

export interface Request {
  readonly path: string;
  readonly side: Side;
}

/**
 * Compiles bundles' code, never running it. What was compiled from one reading of a bundle is kept for as long as that
 * reading is, so the last good version can be loaded again while the files on disk are broken.
 */
export class Compiler {
  private readonly cache: ProgramCache;
  private readonly archives: UnpackedArchives;
  private readonly compiled = new WeakMap<BundleFiles, Map<string, Request & { result: Promise<Compilation> }>>();

  /** `folder` holds compiled programs and unpacked archives, and may be deleted at any time. */
  constructor(private readonly folder: string) {
    this.cache = new ProgramCache(join(folder, 'code'));
    this.archives = new UnpackedArchives(join(folder, 'archives'));
  }

  compile(source: SourceFile, side: Side): Promise<Compilation> {
    const known = this.compiled.get(source.files) ?? new Map();
    this.compiled.set(source.files, known);
    const key = `${side} ${source.path}`;
    if (!known.has(key)) known.set(key, { path: source.path, side, result: this.compileAfresh(source, side) });
    return known.get(key).result;
  }

  /** What has been asked of these files so far. */
  requestsOf(files: BundleFiles): (Request & { readonly result: Promise<Compilation> })[] {
    return [...(this.compiled.get(files)?.values() ?? [])];
  }

  /** Where a file is on disk, once its archive has been unpacked. */
  pathOf({ files, path }: SourceFile): string {
    return join(this.rootOf(files), files.spell(path));
  }

  /** Parses one file without following its imports. Anything but code passes. */
  async checkSyntax({ files, path }: SourceFile): Promise<readonly Diagnostic[]> {
    const loader = loaderFor(path);
    const bytes = loader && /^[jt]sx?$/.test(loader) ? files.read(path) : undefined;
    if (!bytes) return [];
    try {
      await withEsbuild((esbuild) =>
        esbuild.transform(decodeText(bytes), { loader, sourcefile: path, logLevel: 'silent' }),
      );
      return [];
    } catch (error) {
      return diagnosticsOf(error, { root: this.folder, path });
    }
  }

  /** Deletes what was cached long ago. Whatever is still in use is simply made again. */
  prune(): void {
    removeOldEntries(join(this.folder, 'code'));
    this.archives.release();
  }

  private rootOf(files: BundleFiles): string {
    return this.archives.rootOf(files);
  }

  private async compileAfresh({ files, path }: SourceFile, side: Side): Promise<Compilation> {
    try {
      const root = this.rootOf(files);
      const job: Job = { root, path, side, sharesLibraries: sharesLibraries(root) };
      const cached = this.cache.get(job);
      if (cached) return { ok: true, program: cached };
      const inputs = new Map<string, Input>();
      const result = await withEsbuild((esbuild) => build(esbuild, job, inputs));
      if (result.ok) this.cache.put(job, result.program, inputs);
      return result;
    } catch (error) {
      return { ok: false, errors: diagnosticsOf(error, { root: this.folder, path }) };
    }
  }
}

/** The libraries that the platform's bundles use are installed with Penumbra itself. */
function sharesLibraries(root: string): boolean {
  try {
    return isInside(realpathSync(PLATFORM_FOLDER), root);
  } catch {
    return false;
  }
}
