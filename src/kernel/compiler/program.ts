import type { Problem } from '../../api';
import type { Side } from '../../protocol';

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

/** One source file, compiled together with everything that it imports from its own bundle. */
export interface Program {
  /** A file name that is made from the script's content. Stack traces show it until they are mapped. */
  readonly name: string;
  readonly side: Side;
  /** Calls `penumbraDefine(name, definitions)`. */
  readonly script: string;
  /** The script's source map, as JSON. */
  readonly map: string;
  /** The module id of the file itself. A module's id is its real path. */
  readonly entry: string;
  readonly imports: readonly PackageImport[];
  /** What the file itself exports, if that is known without running it. */
  readonly exports?: readonly string[];
  /** Every file that went into it. */
  readonly inputs: readonly string[];
}

/** A problem whose `file` is still a path from the bundle's root. */
export type Diagnostic = Omit<Problem, 'bundle' | 'severity'>;

export type Compilation =
  { readonly ok: true; readonly program: Program } | { readonly ok: false; readonly errors: readonly Diagnostic[] };
