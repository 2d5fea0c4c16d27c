import { decodeText } from '../../kernel/descriptors/text';
import type { Analysis, InstalledBundle, PackageLookup, SourceFile } from '../../kernel/model';
import type { AttributeRule } from '../../kernel/schema/model';
import type { Output } from './source';

/** Turns the names in a schema's `basedOn` into TypeScript types. */
export class BaseTypes {
  /** The names for which no file was found, such as Java's. */
  readonly unknown = new Set<string>();
  private readonly declarers: ReadonlyMap<string, InstalledBundle>;
  private readonly exported: ReadonlySet<string>;

  constructor(
    private readonly analysis: Analysis,
    private readonly output: Output,
  ) {
    this.exported = new Set(analysis.resolved.flatMap(({ bundle }) => analysis.exportsOf(bundle)));
    this.declarers = new Map(
      analysis.resolved.flatMap(({ bundle, declared }) => declared.points.map(({ id }) => [id, bundle] as const)),
    );
  }

  /** What an instance has to be: the superclass and the interface at once. */
  of(point: string, { basedOn = '' }: AttributeRule): string {
    const names = basedOn.split(/[:,\s]+/).filter(Boolean);
    return names.flatMap((name) => this.typeNamed(this.declarers.get(point)!, name) ?? []).join(' & ') || 'unknown';
  }

  /**
   * Looks for the type `a.b.C` in the file where a class of that name would be, and otherwise as the export `C` of the
   * package `a.b`.
   */
  private typeNamed(declarer: InstalledBundle, name: string): string | undefined {
    const [, packageName = '', type = ''] = /^(.*)\.([\p{ID_Start}_$][\p{ID_Continue}$]*)$/u.exec(name) ?? [];
    const inPackage = this.exported.has(packageName)
      ? findOnEitherSide(this.analysis, declarer, packageName)
      : undefined;
    const asClass = this.analysis.findClass(inPackage?.exporter ?? declarer, name);
    if (asClass.found) return `${this.output.importOf(asClass.source)}.${exportOf(asClass.source, type)}`;
    if (inPackage) return `${this.output.importOf(inPackage.source)}.${type}`;
    this.unknown.add(name);
    return undefined;
  }
}

export function findOnEitherSide(
  analysis: Analysis,
  importer: InstalledBundle,
  name: string,
): (PackageLookup & { found: true }) | undefined {
  const onMain = analysis.findPackage(importer, name, 'main');
  const lookup = onMain.found ? onMain : analysis.findPackage(importer, name, 'renderer');
  return lookup.found ? lookup : undefined;
}

/**
 * Says whether `type` is the default export or a named one. It reads the source text for that, because a conditional
 * type cannot test whether a module exports an interface.
 */
function exportOf({ files, path }: SourceFile, type: string): string {
  const text = decodeText(files.read(path) ?? new Uint8Array());
  const defaults = text.matchAll(/^export\s+default\s+(?:(?:abstract\s+)?class\s+|interface\s+)?([^\s<{;]+)/gm);
  return Array.from(defaults, ([, name]) => name).includes(type) ? 'default' : type;
}
