import { join } from 'node:path';
import { tellsOfLock, whenUnlocked } from '../../node-host/locks';
import { withEsbuild } from '../../node-host/modules/esbuild';
import { loaderFor } from '../../node-host/modules/translate';
import type { Tree } from '../bundles/files';
import { UnpackedArchives } from '../bundles/unpacked';
import { decodeText } from '../descriptors/text';
import { INSTALLATION } from '../installation';
import type { BundleFiles, SourceFile } from '../model';
import { build, buildLibraryExports } from './build';
import { ProgramCache, removeOldEntries } from './cache';
import { diagnosticsOf, explainMissingExport } from './diagnostics';
import { type Job, type Project, readProject } from './job';
import { buildLibraries } from './libraries';
import { findPicks } from './picks';
import { readPrecompiled } from './precompiled';
import { type Compilation, type Diagnostic, LIBRARIES, type Offer, type Program, type Target } from './program';
import { windowSpecifiers } from './scan';
import { Session } from './session';
import { buildWorker } from './worker';

export interface Request {
  readonly path: string;
  readonly side: Target;
  readonly result: Promise<Compilation>;
}

/** What has been compiled from one reading of a bundle. */
interface Work {
  readonly requests: Map<string, Request>;
  project?: Project;
  libraries?: Promise<Program>;
}

/**
 * Compiles bundles' code, never running it. What was compiled from one reading of a bundle is kept for as long as that
 * reading is, so the last good version can be loaded again while the files on disk are broken.
 */
export class Compiler {
  private readonly cache = new ProgramCache();
  private readonly archives: UnpackedArchives;
  private readonly works = new WeakMap<BundleFiles, Work>();
  private readonly underWay = new Set<Promise<Compilation>>();
  private finishedAt = -Infinity;

  /**
   * `folder` holds compiled programs and unpacked archives, and may be deleted at any time. `installation`
   * differs from the running one only for an app that is being packaged.
   */
  constructor(
    private readonly folder: string,
    private readonly installation: string = INSTALLATION,
  ) {
    this.archives = new UnpackedArchives(join(folder, 'archives'));
  }

  compile({ files, path }: SourceFile, side: Target): Promise<Compilation> {
    const { requests } = this.workOn(files);
    const key = `${side} ${path}`;
    if (!requests.has(key)) {
      const attempt = (): Promise<Compilation> =>
        this.compileAfresh(files, path, side).catch((error) => {
          const root = this.workOn(files).project?.root ?? this.folder;
          return { ok: false, errors: diagnosticsOf(error, { root, path }) };
        });
      const result: Promise<Compilation> = whenUnlocked(attempt, errorsOf).then((compilation) => {
        this.underWay.delete(result);
        this.finishedAt = performance.now();
        // A failure that is no fault of the code is not kept.
        if (errorsOf(compilation).some((error) => error.code === 'compiler-failed' || tellsOfLock(error)))
          requests.delete(key);
        return compilation;
      });
      this.underWay.add(result);
      requests.set(key, { path, side, result });
    }
    return requests.get(key)!.result;
  }

  /** Waits for the compilations under way, and says whether there has been any after `time`. */
  async awaitWork(time: number): Promise<boolean> {
    await Promise.all(this.underWay);
    return this.finishedAt > time;
  }

  /** The compilations that have been requested for these files so far. */
  requestsOf(files: BundleFiles): Request[] {
    return [...(this.works.get(files)?.requests.values() ?? [])];
  }

  /** Where a file is on disk, once its archive has been unpacked. */
  pathOf({ files, path }: SourceFile): string {
    return join(this.archives.rootOf(files, path), files.spell(path));
  }

  /** Parses one file without following its imports. Anything but code passes. */
  async checkSyntax({ files, path }: SourceFile): Promise<readonly Diagnostic[]> {
    const loader = loaderFor(path);
    const bytes = loader && /^[jt]sx?$/.test(loader) ? files.read(path) : undefined;
    if (!bytes) return [];
    const place = { root: this.folder, path };
    try {
      const tsconfigRaw = { compilerOptions: this.projectOf({ files, path }).typescript };
      await withEsbuild((esbuild) =>
        esbuild.transform(decodeText(bytes), { loader, sourcefile: path, tsconfigRaw, logLevel: 'silent' }),
      );
      return [];
    } catch (error) {
      return diagnosticsOf(error, place);
    }
  }

  /** Deletes what was cached long ago. Whatever is still in use is simply made again. */
  prune(): void {
    removeOldEntries(join(this.folder, 'code'));
    this.archives.release();
  }

  private workOn(files: BundleFiles): Work {
    if (!this.works.has(files)) this.works.set(files, { requests: new Map() });
    return this.works.get(files)!;
  }

  private projectOf({ files, path }: SourceFile): Project {
    const root = this.archives.rootOf(files, path);
    return (this.workOn(files).project ??= readProject(
      files as Tree,
      root,
      join(this.folder, 'code'),
      this.installation,
    ));
  }

  private recall(job: Job): Program | undefined {
    return readPrecompiled({ app: this.installation, cache: job.cache }, job) ?? this.cache.get(job);
  }

  private async compileAfresh(files: BundleFiles, path: string, side: Target): Promise<Compilation> {
    const job: Job = { ...this.projectOf({ files, path }), path, side };
    // The module that exports the libraries is not cached. It is quick to build, and its entry would replace that of
    // the libraries themselves.
    const cached = path === LIBRARIES ? undefined : this.recall(job);
    const result: Compilation = cached ? { ok: true, program: cached } : await this.build(job);
    if (!result.ok || side !== 'renderer' || result.program.libraries.length === 0) return result;
    const { program } = result;
    const libraries = await this.librariesFor(files, job, program);
    const errors = checkLibraryImports(program, libraries);
    return errors.length > 0 ? { ok: false, errors } : { ok: true, program, libraries };
  }

  private async build(job: Job): Promise<Compilation> {
    const { side } = job;
    if (side !== 'worker' && job.path === LIBRARIES) return buildLibraryExports(job, side);
    return withEsbuild(async (esbuild) => {
      const session = new Session(esbuild, job);
      session.warnings.push(...job.warnings);
      const result: Compilation =
        side === 'worker' ? { ok: true, program: await buildWorker(session) } : await build(session, side);
      if (result.ok) this.cache.put(session, result.program);
      return result;
    });
  }

  /**
   * Gives the compiled libraries that a program needs. All of a bundle's programs share one build, unless the scan of
   * its sources has missed an import. The first build holds only the names that are used. If it later lacks a name, an
   * author is editing the code, so the libraries are then built whole, and the author need not wait again for each
   * further name.
   */
  private librariesFor(files: BundleFiles, project: Project, { libraries }: Program): Promise<Program> {
    const work = this.workOn(files);
    const job: Job = { ...project, path: LIBRARIES, side: 'renderer' };
    const suffices = ({ offers = {} }: Program): boolean =>
      libraries.every(({ name, names }) => Object.hasOwn(offers, name) && hasNames(offers[name]!, names));
    const provide = async (known?: Program): Promise<Program> => {
      if (known && suffices(known)) return known;
      const wanted = [...new Set([...windowSpecifiers(job), ...libraries.map(({ name }) => name)])].sort();
      const picks = findPicks(job, wanted);
      const cached = this.recall(job);
      if (cached && suffices(cached) && wanted.every((name) => hasPicks(cached.offers?.[name], picks.get(name))))
        return cached;
      const built = await withEsbuild(async (esbuild) => {
        const session = new Session(esbuild, job);
        const program = await buildLibraries(session, wanted, known || cached ? new Map() : picks);
        const lock = Object.values(program.offers ?? {})
          .flatMap(({ errors = [] }) => errors)
          .find(tellsOfLock);
        if (lock) throw new Error(lock.message);
        this.cache.put(session, program);
        return program;
      });
      return provide(built);
    };
    return (work.libraries = Promise.resolve(work.libraries).then(provide, () => provide()));
  }
}

function errorsOf(compilation: Compilation): readonly Diagnostic[] {
  return compilation.ok ? [] : compilation.errors;
}

/**
 * Whether a build of a library has these names. A partial build that lacks one is not enough, since only the whole
 * library can suggest the right name for a mistyped one.
 */
function hasNames({ picks, exports = picks }: Offer, names: readonly string[]): boolean {
  return !picks || names.every((name) => exports?.includes(name));
}

function hasPicks(offer: Offer | undefined, picks: readonly string[] | undefined): boolean {
  return offer?.picks ? picks?.every((name) => offer.picks?.includes(name)) === true : offer !== undefined;
}

function checkLibraryImports({ libraries }: Program, { offers = {} }: Program): Diagnostic[] {
  return libraries.flatMap(({ name, kind, names, path: file, line, column }): Diagnostic[] => {
    const { errors, exports } = offers[name] ?? {};
    if (kind !== 'static') return [];
    if (errors) return errors.map((error) => (error.file === LIBRARIES ? { ...error, file, line, column } : error));
    const lacking = names.filter((wanted) => exports && !exports.includes(wanted));
    return lacking.map((wanted) => ({ ...explainMissingExport(name, wanted, exports ?? []), file, line, column }));
  });
}
