/** What reading, resolving and validating hand to the code that runs bundles. None of it involves plug-in code. */
import type { Problem, RequirementInfo, SchemaInfo } from '../api';
import type { Contribution, Position } from '../protocol/contribution';
import type { Side } from '../protocol';
import type { BundleFiles, Tree } from './bundles/files';
import type { SideFiles } from './bundles/side-files';
import type { Manifest } from './descriptors/manifest';
import type { PluginXml } from './descriptors/plugin-xml';
import type { Explanation } from './descriptors/problems';
import type { Schema } from './schema/model';

export type { BundleFiles };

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
  readonly descriptors: Descriptors;
}

/** What resolving and validating need to know of a bundle. */
export interface Descriptors {
  readonly tree: Tree;
  readonly manifest: Manifest;
  readonly manifestFile: string;
  /** Its plugin.xml or fragment.xml, if that is well-formed. */
  readonly xml?: PluginXml;
  readonly xmlFile?: string;
  readonly sideFiles: SideFiles;
  readonly locale: string;
  /** One of the platform's own, which wins every contest with another bundle. */
  readonly isPlatform: boolean;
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
  /** The bundles that it is wired to directly, and that come before it in `Analysis.resolved`. */
  readonly dependencies: readonly InstalledBundle[];
  /**
   * The bundles that it is wired to directly, but that come after it. There are such bundles because imported packages,
   * optional requirements and fragments' requirements may form a cycle.
   */
  readonly laterDependencies: readonly InstalledBundle[];
  /** With its fragments' share, as Eclipse's registry would hold it. */
  readonly declared: Contribution;
  /** With its fragments' share, without withheld elements, and with the schemas' defaults filled in. */
  readonly contribution: Contribution;
}

/** A source file in a bundle or in one of its fragments. */
export interface SourceFile {
  readonly files: BundleFiles;
  readonly path: string;
  /** For an exported library, the specifier within it. `path` is then the compiler's `LIBRARIES`. */
  readonly library?: string;
}

export interface EntryPoint {
  readonly source: SourceFile;
  readonly side: Side;
  /** For a class. */
  readonly exportName?: string;
}

export interface NotFound extends Explanation {
  readonly found: false;
}

export type ClassLookup =
  { readonly found: true; readonly source: SourceFile; readonly side: Side; readonly exportName: string } | NotFound;

export type PackageLookup =
  { readonly found: true; readonly exporter: InstalledBundle; readonly source: SourceFile } | NotFound;

/** The state of a set of bundles. It depends on the set alone, never on its order or on what came before. */
export interface Analysis {
  /**
   * The resolved bundles, without fragments. Dependencies come first, and otherwise the order is by id. A
   * `contribution` that did not change is the same object.
   */
  readonly resolved: readonly ResolvedBundle[];
  /** From resolving and validating. Those of each `Reading` are not repeated. */
  readonly problems: readonly Problem[];
  /** Why a bundle or fragment is unresolved, in one sentence; nothing if it is resolved. */
  whyUnresolved(bundle: InstalledBundle): string | undefined;
  /**
   * Whether another version is used in its place, where one of the two versions is built in. That is not reported as a
   * problem.
   */
  isSuperseded(bundle: InstalledBundle): boolean;
  requirementsOf(bundle: InstalledBundle): RequirementInfo[];
  exportsOf(bundle: InstalledBundle): string[];
  schemaOf(point: string): Schema | undefined;
  describeSchema(point: string): SchemaInfo | undefined;
  /** The files that the platform may load from a resolved bundle: its activator, its classes and its packages. */
  entryPointsOf(bundle: InstalledBundle): EntryPoint[];
  /** Looks among the bundle's own files and its fragments'. `className` has no `bundle/` and no `:data`. */
  findClass(bundle: InstalledBundle, className: string): ClassLookup;
  /** Follows the wiring, or takes the bundle's own export. If neither gives the package, says which header to add. */
  findPackage(importer: InstalledBundle, name: string, side: Side): PackageLookup;
}
