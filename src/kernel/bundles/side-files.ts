import type { Problem } from '../../api';
import { type Fault, faultOf, problemIn } from '../descriptors/problems';
import { parseProperties, type Properties } from '../descriptors/properties';
import { parseSchemaFile, type SchemaFile } from '../schema/parse';
import { locate, normalizePath, readNoting, type Tree } from './files';

/**
 * The translations and schemas of a bundle. Each file is read once. Most are read together with the bundle. A file that
 * only another bundle names, such as a schema that it includes, is read when it is first asked for.
 */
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
    return this.load(path, this.tables, (bytes, faults) => parseProperties(bytes, faults));
  }

  /** The names of the entries in one of the bundle's folders. */
  list(folder: string): string[] {
    return [...this.tree.list(normalizePath(folder) ?? '').keys()];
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
