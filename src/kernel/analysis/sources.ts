/** The rule that leads from the name of a class or a package to its file. */
import { posix } from 'node:path';
import type { Side } from '../../protocol';
import { locate, normalizePath } from '../bundles/files';
import { Memo } from '../collections';
import { listOf, quote } from '../descriptors/problems';
import type { ClassLookup, EntryPoint, InstalledBundle, NotFound, SourceFile } from '../model';
import type { Wiring } from '../resolver';

/** A host and its fragments. */
export type Family = Pick<Wiring, 'bundle' | 'fragments'>;

interface Place {
  readonly owner: InstalledBundle;
  /** Without the file's extension. */
  readonly stem: string;
}

const SIDE_FOLDERS = ['main', 'renderer', 'common'];
const EXTENSIONS = ['.ts', '.tsx', '.js', '.mjs', '.cjs'];

const classes = new Memo<InstalledBundle, Map<string, ClassLookup>>();
const packages = new Memo<InstalledBundle, Map<string, EntryPoint[]>>();

export function findClass(family: Family, className: string): ClassLookup {
  return remembered(classes, family, className, () => searchClass(family, className));
}

/** The files that stand for an exported package, best first. */
export function findPackageFiles(family: Family, name: string): readonly EntryPoint[] {
  return remembered(packages, family, name, () => filesAt(packagePlaces(family, name)));
}

/** The rule in reverse: the names of classes or packages that lead to a file, the usual one first. */
export function namesOf(bundle: InstalledBundle, path: string): string[] {
  const extension = EXTENSIONS.find((one) => path.endsWith(one));
  if (!extension) return [];
  const { classPath, requirements, isFragment } = bundle.descriptors.manifest;
  const ids = isFragment ? [bundle.id, requirements[0]!.name] : [bundle.id];
  const names = [...SIDE_FOLDERS, ...classPath].flatMap((entry) => {
    const folder = normalizePath(entry);
    const prefix = folder ? `${folder}/` : '';
    const stem = path.slice(prefix.length, -extension.length);
    if (folder === undefined || !path.startsWith(prefix) || stem.includes('.')) return [];
    const name = stem.replace(/(^|\/)index$/, '').replaceAll('/', '.');
    if (!name) return ids;
    if (ids.some((id) => `${name}.`.startsWith(`${id}.`))) return name;
    const qualified = ids.map((id) => `${id}.${name}`);
    // A library in a Bundle-ClassPath folder keeps its own names, so the name without the bundle's id comes first.
    return prefix && !SIDE_FOLDERS.includes(folder) ? [name, ...qualified] : [...qualified, name];
  });
  return [...new Set(names)];
}

/** How to export `name` from a package's file, if a file of that name lies beside it or in the package's folder. */
export function remedyForNeighbour({ files, path }: SourceFile, name: string): string | undefined {
  const stem = path.replace(/\.\w+$/, '');
  const neighbour = [stem, posix.dirname(path)]
    .flatMap((folder) => EXTENSIONS.map((extension) => posix.join(folder, name + extension)))
    .find((file) => file !== path && files.isFile(file));
  if (!neighbour) return undefined;
  const specifier = posix.relative(posix.dirname(path), neighbour).replace(/\.\w+$/, '');
  return `${neighbour} is not part of the package until ${files.describe(path)} exports it. Add this line there: export * from './${specifier}';`;
}

export function explainMissingPackage(family: Family, name: string): NotFound {
  const install = `run "npm install ${name}" in the bundle's folder.`;
  const absence = name.startsWith('@')
    ? { message: `The exported library ${name} is not installed in ${family.bundle.id}.`, remedy: 'Correct the name.' }
    : explainAbsence(`The exported package ${name}`, family, packagePlaces(family, name));
  const remedy = /^@|^[^.]*$/.test(name) ? `${absence.remedy} For an npm library, ${install}` : absence.remedy;
  return { found: false, code: 'package-not-found', message: absence.message, remedy };
}

/** Code outside main/ and renderer/ may be imported by either side. */
export function isUsableOn(side: Side, { source }: EntryPoint): boolean {
  return !source.path.startsWith(side === 'main' ? 'renderer/' : 'main/');
}

function remembered<Result>(
  memo: Memo<InstalledBundle, Map<string, Result>>,
  { bundle, fragments }: Family,
  name: string,
  search: () => Result,
): Result {
  const known = memo.get(bundle, fragments, () => new Map());
  if (!known.has(name)) known.set(name, search());
  return known.get(name)!;
}

function searchClass(family: Family, className: string): ClassLookup {
  const places = placesOf(family, className, (path) => (path ? [path] : []));
  const found = filesAt(places);
  const [first] = found;
  const other = found.find(({ side }) => side !== first!.side);
  if (first && other) {
    const message = `The class ${className} is found for both sides: ${first.source.path} and ${other.source.path}.`;
    return { found: false, code: 'ambiguous-class', message, remedy: 'Remove or rename one of the files.' };
  }
  if (first) return { found: true, ...first, exportName: className.slice(className.lastIndexOf('.') + 1) };
  return { code: 'class-not-found', ...explainAbsence(`The class ${quote(className)}`, family, places) };
}

function packagePlaces(family: Family, name: string): Place[] {
  return placesOf(family, name, (path) => (path ? [`${path}/index`, path] : ['index']));
}

function placesOf({ bundle, fragments }: Family, name: string, stemsOf: (path: string) => string[]): Place[] {
  if (!/^[^./\\]+(\.[^./\\]+)*$/.test(name)) return [];
  return [bundle, ...fragments].flatMap((owner) => {
    const short = [bundle.id, owner.id]
      .filter((id) => `${name}.`.startsWith(`${id}.`))
      .map((id) => name.slice(id.length + 1));
    const stems = [...new Set([...short, name])].flatMap((one) => stemsOf(one.replaceAll('.', '/')));
    const paths = [SIDE_FOLDERS, owner.descriptors.manifest.classPath].flatMap((folders) =>
      stems.flatMap((stem) => folders.flatMap((folder) => normalizePath(`${folder}/${stem}`) ?? [])),
    );
    return Array.from(new Set(paths), (stem) => ({ owner, stem }));
  });
}

function filesAt(places: readonly Place[]): EntryPoint[] {
  return places.flatMap(({ owner: { files }, stem }) => {
    const extension = EXTENSIONS.find((one) => files.isFile(stem + one));
    return extension
      ? { source: { files, path: stem + extension }, side: stem.startsWith('renderer/') ? 'renderer' : 'main' }
      : [];
  });
}

function explainAbsence(subject: string, { bundle }: Family, places: readonly Place[]): Omit<NotFound, 'code'> {
  const stems = [...new Set(places.map(({ stem }) => stem))];
  if (!stems[0])
    return {
      found: false,
      message: `${subject} is not a dotted name.`,
      remedy: `Write a name such as ${bundle.id}.Example.`,
    };
  const findWith = (endings: readonly string[]): string | undefined =>
    places.flatMap(({ owner, stem }) => endings.flatMap((one) => locate(owner.descriptors.tree, stem + one) ?? []))[0];
  const [otherCase, otherEnding] = [findWith(EXTENSIONS), findWith(['.jsx', '.mts', '.cts'])];
  const inWindow = stems[0].replace(/^main\//, 'renderer/');
  return {
    found: false,
    message: `${subject} is not found in ${bundle.id}. Tried ${listOf(stems, 'and', 30)}, each with ${listOf(EXTENSIONS)}.`,
    remedy:
      (otherCase && `Match the letter case of ${otherCase}.`) ??
      (otherEnding && `Give ${otherEnding} one of these endings.`) ??
      `Correct the name, or create one of these files, such as ${stems[0]}.ts or, for the window, ${inWindow}.tsx.`,
  };
}
