import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { hashOf } from '../../node-host/hash';
import { FORMAT } from '../../node-host/modules/wrapper';
import { libraryFolderOf, libraryOf } from '../../util/specifiers';
import { isIgnoredName } from '../bundles';
import { renamePatiently } from '../disk/atomic';
import type { Job } from './job';
import { LIBRARIES, type Program } from './program';
import type { Session } from './session';

const KEPT_DAYS = 30;

interface Entry {
  /** A hash of everything that the program was made from. */
  readonly digest: string;
  readonly program: Program;
}

/** Keeps one compiled program for each job. An entry that is out of date or damaged is simply compiled again. */
export class ProgramCache {
  /** A program that is still in use is not read a second time, since a bundle's libraries can be huge. */
  private readonly inUse = new Map<string, { digest: string; program: WeakRef<Program> }>();
  private readonly collected = new FinalizationRegistry<string>(
    (file) => this.inUse.get(file)?.program.deref() ?? this.inUse.delete(file),
  );

  get(job: Job): Program | undefined {
    try {
      const file = fileFor(job);
      const known = this.inUse.get(file);
      const kept = known?.program.deref();
      const entry = known && kept ? { digest: known.digest, program: kept } : readEntry(file);
      if (entry.digest !== digestOf(job, entry.program, readFileSync)) return undefined;
      if (!kept) this.keep(file, entry);
      return entry.program;
    } catch {
      return undefined;
    }
  }

  put({ job, reads, began }: Session, program: Program): void {
    try {
      const file = fileFor(job);
      const digest = digestOf(job, program, (path) => reads.get(path) ?? '', began);
      this.keep(file, { digest, program });
      const { script, map, ...facts } = program;
      const body = Buffer.from(`${JSON.stringify({ digest, facts })}\n${map}\n${script}`);
      mkdirSync(job.cache, { recursive: true });
      writeFileSync(`${file}.${process.pid}`, Buffer.concat([Buffer.from(`${hashOf([body])}\n`), body]));
      renamePatiently(`${file}.${process.pid}`, file);
    } catch {
      // A cache that cannot be written only costs time.
    }
  }

  private keep(file: string, { digest, program }: Entry): void {
    this.inUse.set(file, { digest, program: new WeakRef(program) });
    this.collected.register(program, file);
  }
}

export function removeOldEntries(folder: string): void {
  const oldest = Date.now() - KEPT_DAYS * 86_400_000;
  try {
    for (const entry of readdirSync(folder).map((name) => join(folder, name))) {
      if (statSync(entry).mtimeMs < oldest) rmSync(entry, { recursive: true });
    }
  } catch {
    // A cache that cannot be cleared only costs space.
  }
}

function fileFor(job: Job): string {
  return join(job.cache, hashOf([FORMAT, JSON.stringify(job)]));
}

/** The lines of an entry are a hash of the rest, the facts, the source map, and the script. */
function readEntry(file: string): Entry {
  let rest = readFileSync(file);
  const takeLine = (): string => {
    const line = rest.subarray(0, rest.indexOf('\n'));
    rest = rest.subarray(line.length + 1);
    return line.toString();
  };
  if (takeLine() !== hashOf([rest])) throw new Error(`${file} is damaged`);
  const { digest, facts } = JSON.parse(takeLine()) as { digest: string; facts: Program };
  return { digest, program: { ...facts, map: takeLine(), script: rest.toString() } };
}

/**
 * A hash of the program's inputs, and of what decides which file an import means: the names in the inputs' folders, and
 * the manifests. Libraries have too many files to read at each save, so their sizes and times are hashed instead.
 * Throws if such a file has changed after the time `since`.
 */
function digestOf(job: Job, program: Program, read: (file: string) => string | Uint8Array, since = Infinity): string {
  const isOwn = (path: string): boolean => job.path !== LIBRARIES && !path.includes('node_modules');
  const stampOf = (path: string): string => {
    const { size = 0, mtimeMs = 0, ctimeMs = 0 } = statSync(path, { throwIfNoEntry: false }) ?? {};
    if (ctimeMs > since + 1 && ctimeMs <= Date.now() + 1) throw new Error(`${path} changed while it was compiled`);
    return `${size} ${mtimeMs} ${ctimeMs}`;
  };
  const namesIn = (folder: string): string =>
    existsSync(folder)
      ? readdirSync(folder)
          .filter((name) => !isIgnoredName(name))
          .join('/')
      : '';
  const { inputs, libraries, imports } = program;
  const modules = join(job.root, 'node_modules');
  const folders = new Set(inputs.map((file) => dirname(file)).filter((folder) => folder !== job.root || isOwn(folder)));
  const packages = new Set([
    job.root,
    ...inputs.flatMap((file) => libraryFolderOf(file) ?? []),
    ...[
      ...[...libraries, ...imports].map(({ name }) => name),
      ...Object.keys(program.offers ?? {}),
      ...job.exported,
    ].map((name) => join(modules, libraryOf(name))),
  ]);
  return hashOf([
    namesIn(modules),
    ...inputs.map((file) => (isOwn(file) ? read(file) : stampOf(file))),
    ...Array.from(folders, (folder) => (isOwn(folder) ? namesIn(folder) : stampOf(folder))),
    ...Array.from(packages, (folder) => stampOf(join(folder, 'package.json'))),
    ...Array.from(packages, (folder) => (folder === job.root ? '' : stampOf(folder))),
  ]);
}
