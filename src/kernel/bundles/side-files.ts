import type { Problem } from '../../api';
import { type Fault, faultOf, problemIn } from '../descriptors/problems';
import { localeSuffixes, parseProperties, type Properties } from '../descriptors/properties';
import type { Manifest } from '../descriptors/manifest';
import { parseSchemaFile, type SchemaFile } from '../schema/parse';
import { locate, readNoting, type Tree } from './files';

const suffixesByLocale = new Map<string, readonly string[]>();

/** The translations and schemas of a bundle. Each is read once: its own with the bundle, others' when asked for. */
export class SideFiles {
  /** Of the files read so far. */
  readonly problems: Problem[] = [];
  private readonly tables = new Map<string, Properties | undefined>();
  private readonly schemas = new Map<string, SchemaFile | undefined>();

  constructor(
    private readonly id: string,
    private readonly tree: Tree,
  ) {}

  properties(path: string): Properties | undefined {
    return this.load(path, this.tables, parseProperties);
  }

  schema(path: string): SchemaFile | undefined {
    return this.load(path, this.schemas, parseSchemaFile);
  }

  private load<Parsed>(
    path: string,
    parsed: Map<string, Parsed | undefined>,
    parse: (bytes: Uint8Array, faults: Fault[], path: string) => Parsed,
  ): Parsed | undefined {
    const found = locate(this.tree, path);
    if (!found) return undefined;
    if (!parsed.has(found)) {
      const faults: Fault[] = [];
      try {
        parsed.set(found, parse(readNoting(this.tree, found, faults), faults, found));
      } catch (error) {
        parsed.set(found, undefined);
        faults.push(faultOf(error));
      }
      for (const fault of faults) this.problems.push(problemIn(this.id, this.tree.describe(found), fault));
    }
    return parsed.get(found);
  }
}

/** The tables that translate a manifest's bundle, best first. For each file name, the first source that has it wins. */
export function translationsOf(
  { localization }: Manifest,
  locale: string,
  sources: readonly SideFiles[],
): Properties[] {
  const tables: Properties[] = [];
  const suffixes = suffixesByLocale.get(locale) ?? localeSuffixes(locale);
  suffixesByLocale.set(locale, suffixes);
  for (const base of localization ? [localization] : ['OSGI-INF/l10n/bundle', 'plugin']) {
    for (const suffix of suffixes) {
      const path = `${base}${suffix}.properties`;
      const table = sources.reduce<Properties | undefined>(
        (first, source) => first ?? source.properties(path),
        undefined,
      );
      if (table) tables.push(table);
    }
  }
  return tables;
}
