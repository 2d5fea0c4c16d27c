import { join } from 'node:path';
import { subpathsOf, targetOf } from '../../node-host/modules/package-map';
import { Resolver } from '../../node-host/modules/resolve';
import type { Output } from './source';

const FOR_TYPES = ['types', 'import', 'default'];

/**
 * The tsconfig `paths` that lead to the declarations of a library in another bundle. TypeScript ignores a package's
 * `exports` when it finds the package through `paths`, so each export gets an entry of its own.
 */
export function libraryPaths(modules: string, name: string, output: Output): [string, string[]][] {
  const folder = join(modules, name);
  const typings = join(modules, '@types', name.replace(/^@(.*)\//, '$1__'));
  const { exports } = new Resolver().manifestIn(folder) ?? {};
  const exported = Object.entries(exports ? subpathsOf(exports) : {}).flatMap(([subpath, entry]) => {
    const target = targetOf(entry, FOR_TYPES);
    return target ? [[subpath, join(folder, target)] as const] : [];
  });
  const entries = new Map([['.', folder], ['./*', join(folder, '*')], ...exported]);
  return Array.from(entries, ([subpath, file]) => {
    const declaration = file.replace(/\.([cm]?)js$/, '.d.$1ts');
    const candidates = new Set([join(typings, subpath), declaration, file]);
    return [name + subpath.slice(1), Array.from(candidates, (path) => output.pathTo(path))];
  });
}
