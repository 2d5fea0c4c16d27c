/** The `exports` and `imports` of a package.json, by Node's PACKAGE_IMPORTS_EXPORTS_RESOLVE and with its error codes. */
import type { ImportKind } from '../../host/definitions';

export interface PackageMap {
  /** The package.json, for messages. */
  readonly file: string;
  readonly field: 'exports' | 'imports';
  readonly value: unknown;
}

const CONDITIONS = ['node', 'node-addons', 'module-sync', 'default'];

/** A path that starts with `./`, or for `imports` perhaps the name of a package. Nothing if the key is not offered. */
export function lookUp(map: PackageMap, key: string, kind: ImportKind): string | undefined {
  const table = map.field === 'exports' ? subpathsOf(map.value) : ((map.value ?? {}) as Record<string, unknown>);
  if (map.field === 'exports' && new Set(keysOf(map.value).map((each) => each.startsWith('.'))).size > 1) {
    throw nodeError('ERR_INVALID_PACKAGE_CONFIG', `"exports" in ${map.file} mixes subpaths with conditions`);
  }
  const [entry, star] = match(table, key);
  const target = entry === undefined ? undefined : choose(map, entry, [...CONDITIONS, kind]);
  if (!target || star === undefined) return target ?? undefined;
  if (target.startsWith('./') && leavesPackage(star)) {
    throw nodeError('ERR_INVALID_MODULE_SPECIFIER', `'${key}' is no valid match for "${map.field}" in ${map.file}`);
  }
  return target.replaceAll('*', () => star);
}

/** The `exports` of a package.json by subpath, also where they are written for the root alone. */
export function subpathsOf(exports: unknown): Readonly<Record<string, unknown>> {
  return keysOf(exports)[0]?.startsWith('.') ? (exports as Record<string, unknown>) : { '.': exports };
}

/** The first target of an entry of `exports` whose conditions are met, whether Node would allow it or not. */
export function targetOf(entry: unknown, conditions: readonly string[]): string | null | undefined {
  if (typeof entry !== 'object' || entry === null) return entry as string | null | undefined;
  for (const [condition, inner] of Object.entries(entry)) {
    const target = Array.isArray(entry) || conditions.includes(condition) ? targetOf(inner, conditions) : undefined;
    if (target !== undefined) return target;
  }
  return undefined;
}

/** The entry for a key, or that of the closest pattern, with what its `*` stands for. */
export function match<Entry>(table: Readonly<Record<string, Entry>>, key: string): [Entry?, string?] {
  if (Object.hasOwn(table, key) && !key.includes('*')) return [table[key]];
  const patterns = Object.keys(table).filter((pattern) => pattern.split('*').length === 2);
  for (const pattern of patterns.sort((a, b) => b.indexOf('*') - a.indexOf('*') || b.length - a.length)) {
    const [start = '', end = ''] = pattern.split('*');
    if (key.length >= pattern.length && key.startsWith(start) && key.endsWith(end)) {
      return [table[pattern], key.slice(start.length, key.length - end.length)];
    }
  }
  return [];
}

export function nodeError(code: string, message: string): Error {
  return Object.assign(new Error(message), { code });
}

/** `null` rules the key out. `undefined` says that no condition is met, so that the next one gets its turn. */
function choose(map: PackageMap, entry: unknown, conditions: readonly string[]): string | null | undefined {
  if (entry === null) return null;
  if (Array.isArray(entry)) return chooseFallback(map, entry, conditions);
  if (typeof entry === 'object') {
    if (Object.keys(entry).some((condition) => /^\d+$/.test(condition))) {
      throw nodeError('ERR_INVALID_PACKAGE_CONFIG', `"${map.field}" in ${map.file} has a number as a condition`);
    }
    for (const [condition, inner] of Object.entries(entry)) {
      const target = conditions.includes(condition) ? choose(map, inner, conditions) : undefined;
      if (target !== undefined) return target;
    }
    return undefined;
  }
  if (typeof entry === 'string') {
    const isPackage = map.field === 'imports' && !/^\.?\.?\//.test(entry) && !URL.canParse(entry);
    if (isPackage || (entry.startsWith('./') && !leavesPackage(entry.slice(2)))) return entry;
  }
  const message = `"${map.field}" in ${map.file} has the target ${JSON.stringify(entry)}, which is no path in the package`;
  throw nodeError('ERR_INVALID_PACKAGE_TARGET', message);
}

/** A list passes over targets that are invalid or ruled out. If none is left, the last of those decides. */
function chooseFallback(map: PackageMap, list: unknown[], conditions: readonly string[]): string | null | undefined {
  let last: Error | null | undefined = list.length === 0 ? null : undefined;
  for (const entry of list) {
    try {
      const target = choose(map, entry, conditions);
      if (target) return target;
      if (target === null) last = null;
    } catch (error) {
      if ((error as { code?: string }).code !== 'ERR_INVALID_PACKAGE_TARGET') throw error;
      last = error as Error;
    }
  }
  if (last) throw last;
  return last;
}

function leavesPackage(path: string): boolean {
  const unescaped = path.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return unescaped.split(/[/\\]/).some((step) => /^(\.\.?|node_modules)$/i.test(step));
}

function keysOf(value: unknown): string[] {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? Object.keys(value) : [];
}
