import type { Aliases } from './resolve';
import type { Translation } from './translate';

/** All that is needed to compile more of a bundle's files while it runs, in a process that may have no kernel. */
export interface Settings {
  /** The real path of the bundle's folder. */
  readonly root: string;
  /** Where compiled files are kept. */
  readonly cache: string;
  /** The script that a worker thread starts with. */
  readonly threadScript: string;
  /** The options of the bundle's tsconfig.json that bear on the output. */
  readonly typescript: { readonly jsxImportSource?: string };
  readonly aliases: Aliases;
}

export interface CompiledFile extends Translation {
  readonly id: string;
  /** What each import means: a module's id, or `null` for another bundle's package. Libraries may be left out. */
  readonly links: Readonly<Record<string, string | null>>;
}

/** A main-side script is this, as JSON. */
export interface MainScript {
  readonly settings: Settings;
  readonly files: readonly CompiledFile[];
}
