import type { Problem } from '../../api';
import { type Fault, faultOf, problemIn } from '../descriptors/problems';
import { localeSuffixes, parseProperties, type Properties } from '../descriptors/properties';
import type { Manifest } from '../descriptors/manifest';
import { parseSchemaFile, type SchemaFile } from '../schema/parse';
import { locate, type Tree } from './files';

/** The translations and schemas of a bundle. Each is read once: its own with the bundle, others' when asked for. */
export class SideFiles {
  /** Of the files read so far. */
  readonly problems: Problem[] = [];
  private readonly parsed = new Map<string, Properties | SchemaFile | undefined>();

  constructor(
    private readonly id: string,
    private readonly tree: Tree,
  ) {}

  properties(path: string): Properties | undefined {
    return this.load(path, parseProperties);
  }

  schema(path: string): SchemaFile | undefined {
    return this.load(path, parseSchemaFile);
  }

  private load<Parsed extends Properties | SchemaFile>(
    path: string,
    parse: (bytes: Uint8Array, faults: Fault[], path: string) => Parsed,
  ): Parsed | undefined {
    const found = locate(this.tree, path);
    if (!found) return undefined;
    const key = `${parse.name} ${found}`;
    if (!this.parsed.has(key)) {
      const faults: Fault[] = [];
      try {
        this.parsed.set(key, parse(this.tree.readDescriptor(found), faults, found));
      } catch (error) {
        this.parsed.set(key, undefined);
        faults.push(faultOf(error));
      }
      for (const fault of faults) this.problems.push(problemIn(this.id, this.tree.describe(found), fault));
    }
    return this.parsed.get(key) as Parsed | undefined;
  }
}

/** The tables that translate a manifest's bundle, best first. For each file name, the first source that has it wins. */
export function translationsOf(
  { localization }: Manifest,
  locale: string,
  sources: readonly SideFiles[],
): Properties[] {
  const tables: Properties[] = [];
  for (const base of localization ? [localization] : ['OSGI-INF/l10n/bundle', 'plugin']) {
    for (const suffix of localeSuffixes(locale)) {
      const path = `${base}${suffix}.properties`;
      const table = sources.find((source) => source.properties(path))?.properties(path);
      if (table) tables.push(table);
    }
  }
  return tables;
}
