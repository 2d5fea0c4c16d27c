/**
 * The names that a module imports and exports, read from esbuild's CommonJS output, where a missing one would silently
 * be `undefined`. Names beyond ASCII are escaped there, and are left unchecked.
 */
import { LITERAL, readLiteral } from './literals';

const IMPORT = new RegExp(String.raw`^var (import_\S*) = (?:__toESM\d*\()?require\((${LITERAL})\)`, 'gm');
const EXPORT_TABLE = /^__export\w*\(\w+, \{\n([^]*?)^\}\);/m;

/** By the specifier that they come from. Types and unused imports have been compiled away. */
export function importedNames(module: string): Map<string, string[]> {
  // Leave out names that are only re-exported. They may be types, which cannot be told from here.
  const code = module.replace(EXPORT_TABLE, '');
  const names = new Map<string, string[]>();
  for (const [, name = '', literal = ''] of code.matchAll(IMPORT)) {
    const specifier = readLiteral(literal);
    const variable = name.replace(/\W/g, '\\$&');
    const uses = code.matchAll(new RegExp(`(?<![\\w$.])${variable}\\.([\\w$]+)(?![\\w$\\\\])`, 'g'));
    const used = Array.from(uses, ([, member = '']) => member).filter((member) => member !== 'default');
    names.set(specifier, [...new Set([...(names.get(specifier) ?? []), ...used])]);
  }
  return names;
}

/** Of an ES module. Nothing if `export *` makes them unknown until it runs. */
export function exportedNames(code: string): string[] | undefined {
  if (/^__reExport\(/m.test(code)) return undefined;
  const table = EXPORT_TABLE.exec(code)?.[1] ?? '';
  return Array.from(table.matchAll(/^ {2}([\w$]+): /gm), ([, name = '']) => name);
}
