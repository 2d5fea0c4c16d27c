import { readFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import type * as Esbuild from 'esbuild';
import { TARGETS, WINDOW_CONSTANTS } from '../../node-host/modules/translate';
import { findGuessedEncoding } from '../descriptors/guessed-encoding';
import { decodeText } from '../descriptors/text';
import { isInside } from '../paths';
import { findLibrary, type Job, pathIn } from './job';
import type { Diagnostic, Program } from './program';

/**
 * One compilation. It keeps the compiler from reading files outside the bundle, and records the files that were read.
 */
export class Session {
  /** Each file exactly as it was seen. */
  readonly reads = new Map<string, Uint8Array>();
  readonly warnings: Diagnostic[] = [];
  readonly began = Date.now();
  private readonly linked = new Set<string>();

  constructor(
    readonly esbuild: typeof Esbuild,
    readonly job: Job,
  ) {}

  /** Options for a build that writes nothing. */
  get options(): Esbuild.BuildOptions & { write: false; metafile: true } {
    const { root, side, typescript } = this.job;
    const forWindow = {
      platform: 'browser',
      target: TARGETS.renderer,
      mainFields: ['browser', 'module', 'main'],
      conditions: ['module', 'production'],
      define: WINDOW_CONSTANTS,
    } satisfies Esbuild.BuildOptions;
    return {
      absWorkingDir: root,
      outdir: '.',
      allowOverwrite: true,
      bundle: true,
      write: false,
      metafile: true,
      format: 'esm',
      jsx: 'automatic',
      // Keeps esbuild from reading any tsconfig.json for itself.
      tsconfigRaw: { compilerOptions: typescript },
      logLevel: 'silent',
      ...(side === 'main' ? { platform: 'node' } : forWindow),
    };
  }

  /** The fields of a `Program` that say how it was made. */
  get record(): Pick<Program, 'side' | 'root' | 'inputs' | 'linked' | 'warnings'> {
    const { side, root } = this.job;
    return { side, root, inputs: [...this.reads.keys()], linked: [...this.linked], warnings: this.warnings };
  }

  /** Finds a library, and lets its files be read even if a link leads to them. */
  findLibrary(from: string, specifier: string): string | undefined {
    const folder = findLibrary(this.job, from, specifier);
    if (folder) this.admit(folder);
    return folder;
  }

  admit(folder: string): void {
    if (!isInside(this.job.root, folder)) this.linked.add(folder);
  }

  /** Why the bundle's code may not use this file. Nothing if it may. */
  refusalOf(file: string): string | undefined {
    const { root, side } = this.job;
    if (![root, ...this.linked].some((folder) => isInside(folder, file))) {
      return `${file} is outside the bundle. Import a package that its own bundle exports instead.`;
    }
    const [folder] = relative(root, file).toLowerCase().split(sep);
    return folder === (side === 'main' ? 'renderer' : 'main')
      ? `Code in ${folder}/ runs in another process. Move what both sides need to common/.`
      : undefined;
  }

  read(file: string): Uint8Array {
    const bytes = readFileSync(file);
    this.reads.set(file, bytes);
    return bytes;
  }

  /** Warns of a guessed encoding, unless the file is a library's. */
  readText(file: string): string {
    const bytes = this.read(file);
    const path = pathIn(this.job.root, file);
    const guess = !/(^|\/)(node_modules|\.\.)\//.test(path) && findGuessedEncoding(path, bytes);
    if (guess) this.warnings.push({ ...guess, file: path, severity: 'warning' });
    return decodeText(bytes);
  }
}
