import type { Problem } from '../../api';
import type { Side } from '../../protocol';

/** What code is compiled for. A worker in the window gets one script with everything in it. */
export type Target = Side | 'worker';

/** The path of the source file that stands for the libraries which a bundle exports. No such file exists. */
export const LIBRARIES = '[libraries]';

/** An import that is neither a file of the bundle nor one of its libraries, so the wiring has to supply it. */
export interface PackageImport {
  readonly name: string;
  /** `import` statements are needed at once; `require()` and `import()` may be meant to fail. */
  readonly kind: 'static' | 'require' | 'dynamic';
  /** What the file takes from it by name. */
  readonly names: readonly string[];
  /** From the bundle's root. */
  readonly path: string;
  readonly line: number;
  readonly column: number;
}

/** An import that is made at run time, so that no line of the bundle's code can be named for it. */
export function unplacedImport(name: string): PackageImport {
  return { name, kind: 'require', names: [], path: LIBRARIES, line: 1, column: 1 };
}

/** One source file, compiled together with the files of its own bundle that it imports. Or a bundle's libraries. */
export interface Program {
  /** A file name that is made from the script's content. The window's stack traces show it until they are mapped. */
  readonly name: string;
  readonly side: Target;
  /** The real path of the bundle's folder. */
  readonly root: string;
  /** For the window it calls `penumbraDefine(modules)`. For the main side it is a `MainScript`. */
  readonly script: string;
  /** The script's source map, as JSON. Main-side files have one each, in the script. */
  readonly map: string;
  /** The module id of the file itself. A module's id is its real path. */
  readonly entry: string;
  readonly imports: readonly PackageImport[];
  /** What it imports from the bundle's libraries. */
  readonly libraries: readonly PackageImport[];
  /** What the file itself exports, if that is known without running it. */
  readonly exports?: readonly string[];
  /** Every file that went into it. */
  readonly inputs: readonly string[];
  /** The files that it is seen to start workers from, in the window, by their paths from `root`. */
  readonly workers?: readonly string[];
  /** Whether it may load further files as it runs, which no compiler can list. */
  readonly isOpen?: boolean;
  /** The real folders of the libraries that it uses from outside `root`. */
  readonly linked: readonly string[];
  readonly warnings: readonly Diagnostic[];
  /** For a bundle's libraries: the outcome for each specifier that was asked for. */
  readonly offers?: Readonly<Record<string, Offer>>;
}

export interface Offer {
  /** Why the specifier could not be compiled into the script. */
  readonly errors?: readonly Diagnostic[];
  /** Present if it was compiled for these names alone. */
  readonly picks?: readonly string[];
  /** The names that it exports, if they are known without running it. With `picks`, only those of the picked names. */
  readonly exports?: readonly string[];
}

/** A problem whose `file` is still a path from the bundle's root. It is an error unless it says otherwise. */
export type Diagnostic = Omit<Problem, 'bundle' | 'severity'> & Partial<Pick<Problem, 'severity'>>;

export interface Compiled {
  readonly ok: true;
  readonly program: Program;
  /** The compiled libraries, if this is code for the window and uses any. */
  readonly libraries?: Program;
}

export type Compilation = Compiled | { readonly ok: false; readonly errors: readonly Diagnostic[] };
