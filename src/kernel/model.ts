/** What reading, resolving and validating hand to the parts that run bundles. None of it involves plug-in code. */
import type { Problem, RequirementInfo, SchemaInfo } from '../api';
import type { Contribution, Position } from '../common/contribution';

export type Side = 'main' | 'renderer';

/** The files of a folder or an archive. Paths start at the bundle's root, use `/`, and never lead outside. */
export interface BundleFiles {
  isFile(path: string): boolean;
  read(path: string): Uint8Array | undefined;
  /** How a file is named in a problem: the bundle's location, then the path. */
  describe(path: string): string;
  /** The real path of a folder with these files. An archive is unpacked below `cache`, once for each content. */
  materialize(cache: string): string;
}

/** A bundle as it was when it was read. */
export interface InstalledBundle {
  /** The folder or archive, spelled from the plug-ins folder as that was given. */
  readonly location: string;
  readonly id: string;
  readonly name: string;
  readonly version: string;
  readonly files: BundleFiles;
  readonly activator?: Position & { readonly className: string; readonly file: string };
  readonly lazy: boolean;
}

/** What was found at one place in a plug-ins folder. */
export interface Reading {
  readonly location: string;
  /** Absent if there is no usable manifest. */
  readonly bundle?: InstalledBundle;
  /** Whether the archive, the manifest or plugin.xml failed to parse. */
  readonly malformed: boolean;
  readonly problems: readonly Problem[];
}

export interface ResolvedBundle {
  readonly bundle: InstalledBundle;
  readonly fragments: readonly InstalledBundle[];
  /** Every bundle that it is wired to directly. They come before it in `Analysis.resolved`. */
  readonly dependencies: readonly InstalledBundle[];
  /** With its fragments' share, without withheld elements, and with the schemas' defaults filled in. */
  readonly contribution: Contribution;
}

/** A source file in a bundle or in one of its fragments. */
export interface SourceFile {
  readonly files: BundleFiles;
  readonly path: string;
}

export type ClassLookup =
  | { readonly found: true; readonly source: SourceFile; readonly side: Side; readonly exportName: string }
  | { readonly found: false; readonly code: string; readonly message: string; readonly remedy: string };

export type PackageLookup =
  | { readonly found: true; readonly exporter: InstalledBundle; readonly source: SourceFile }
  | { readonly found: false; readonly code: string; readonly message: string; readonly remedy: string };

/** The state of a set of bundles. It depends on the set alone, never on its order or on what came before. */
export interface Analysis {
  /** Without fragments; dependencies first, otherwise by id. A `contribution` that did not change is the same object. */
  readonly resolved: readonly ResolvedBundle[];
  /** From resolving and validating. Those of each `Reading` are not repeated. */
  readonly problems: readonly Problem[];
  /** Why a bundle or fragment is unresolved, in one sentence; nothing if it is resolved. */
  whyUnresolved(bundle: InstalledBundle): string | undefined;
  requirementsOf(bundle: InstalledBundle): RequirementInfo[];
  exportsOf(bundle: InstalledBundle): string[];
  describeSchema(point: string): SchemaInfo | undefined;
  /** Looks among the bundle's own files and its fragments'. `className` has no `bundle/` and no `:data`. */
  findClass(bundle: InstalledBundle, className: string): ClassLookup;
  /** Follows the wiring, or takes the bundle's own export. If neither gives the package, says which header to add. */
  findPackage(importer: InstalledBundle, name: string, side: Side): PackageLookup;
}
