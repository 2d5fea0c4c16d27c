/**
 * Guesses what a bundle imports, without a compiler. It errs towards too many names, since an extra name costs only
 * time.
 */
import { type Dirent, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { subpathsOf, targetOf } from '../../node-host/modules/package-map';
import { isFile, Resolver } from '../../node-host/modules/resolve';
import { isDottedName } from '../../util/specifiers';
import { isIgnoredName } from '../bundles';
import { decodeText } from '../descriptors/text';
import { PROVIDED_IN_WINDOW } from './graph';
import { findLibrary, pathIn, type Project } from './job';
import type { PackageImport } from './program';

export const CODE = /\.([cm]?[jt]s|[jt]sx)$/;
const NEVER_LOADED = /^(node_modules|tests?|__tests__)$|\.(d|test|spec|stories|config)\.\w+$/;
export const TYPE_IMPORT = /\b(import|export)\s+type\s[^;'"]*?\bfrom\s*['"].*?['"]/g;
const SPECIFIER = /\b(?:from|import|require)\s*(?:\(\s*)?['"]([\w@.][^'"?\s]*)['"]/g;
const MOST_LIBRARY_FILES = 50;
const FOR_WINDOW = ['browser', 'import', 'module', 'production', 'default'];

/** The bare specifiers in all the code outside one of the bundle's top folders. */
export function scanSources(
  root: string,
  without: string,
  read: (file: string) => Uint8Array = readFileSync,
): string[] {
  const found = new Set<string>();
  for (const file of filesBelow(root, (path) => path === join(root, without) || NEVER_LOADED.test(basename(path)))) {
    const text = CODE.test(file) ? decodeText(read(file)).replace(TYPE_IMPORT, '') : '';
    for (const [, specifier = ''] of text.matchAll(SPECIFIER)) if (!specifier.startsWith('.')) found.add(specifier);
  }
  return [...found];
}

/**
 * The packages of other bundles that main-side libraries import. Only the first files are searched, because a library
 * has too many to read them all.
 */
export function scanLibraries({ root }: Project, imports: readonly PackageImport[]): string[] {
  const resolver = new Resolver();
  const find = (specifier: string, importer: string): string[] => {
    try {
      return [resolver.resolve(specifier, dirname(importer), 'import') ?? []].flat();
    } catch {
      return [];
    }
  };
  const files = new Set(imports.flatMap(({ name, path }) => find(name, join(root, path))));
  const found: string[] = [];
  for (const file of files) {
    for (const [, specifier = ''] of CODE.test(file) ? readFileSync(file, 'latin1').matchAll(SPECIFIER) : []) {
      if (specifier.startsWith('.')) {
        if (files.size < MOST_LIBRARY_FILES) for (const next of find(specifier, file)) files.add(next);
      } else if (isDottedName(specifier) && find(specifier, file).length === 0) found.push(specifier);
    }
  }
  return found;
}

/** All that any class in the window, or any other bundle, may import from this bundle's libraries. */
export function windowSpecifiers(project: Project): string[] {
  const { root, typescript } = project;
  const jsx = typescript.jsxImportSource ? [`${typescript.jsxImportSource}/jsx-runtime`] : [];
  const own = [...scanSources(root, 'main'), ...jsx].filter((name) => findLibrary(project, root, name));
  return [...own.filter((name) => !PROVIDED_IN_WINDOW.test(name)), ...exportedSpecifiers(project)];
}

/** Every entry point of the libraries under Export-Package. */
export function exportedSpecifiers(project: Project): string[] {
  return project.exported.flatMap((name) => {
    const folder = findLibrary(project, project.root, name);
    if (!folder) return [];
    const isSubpath = name.split('/').length > (name.startsWith('@') ? 2 : 1);
    return isSubpath ? [name] : subpathsIn(folder).map((subpath) => name + subpath.slice(1));
  });
}

function subpathsIn(folder: string): string[] {
  const { exports } = new Resolver().manifestIn(folder) ?? {};
  if (!exports) {
    const names = readdirSync(folder).filter((name) => !/^[._]|\.min\.|^node_modules$/.test(name));
    const isEntry = (name: string): boolean =>
      /\.(js|css)$/.test(name) || ['index.js', 'package.json'].some((inner) => isFile(join(folder, name, inner)));
    return [
      '.',
      ...names.filter(isEntry).flatMap((name) => [...new Set([`./${name}`, `./${name.replace(/\.js$/, '')}`])]),
    ];
  }
  return Object.entries(subpathsOf(exports)).flatMap(([subpath, entry]) => {
    const [start = '', end] = targetOf(entry, FOR_WINDOW)?.split('*') ?? [];
    if (end === undefined) return /\.([cm]?js|css|json)$/.test(start) ? [subpath] : [];
    return [...filesBelow(dirname(join(folder, `${start}-`)), (path) => NEVER_LOADED.test(basename(path)))]
      .map((file) => `./${pathIn(folder, file)}`)
      .filter((path) => path.startsWith(start) && path.endsWith(end) && /\.(m?js|css)$/.test(path))
      .map((path) => subpath.replace('*', () => path.slice(start.length, path.length - end.length)));
  });
}

function* filesBelow(folder: string, isSkipped: (path: string) => boolean): Generator<string> {
  for (const entry of listing(folder)) {
    const path = join(folder, entry.name);
    if (isIgnoredName(entry.name) || isSkipped(path)) continue;
    if (entry.isDirectory()) yield* filesBelow(path, isSkipped);
    else if (entry.isFile() || isFile(path)) yield path;
  }
}

export function listing(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
