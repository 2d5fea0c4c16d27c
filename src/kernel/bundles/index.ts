/** Reads bundles from the disk. Nothing that a bundle holds makes this throw. */
import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Problem } from '../../api';
import { readPacks } from '../analysis/languages';
import { type Manifest, parseManifest } from '../descriptors/manifest';
import { parsePluginXml, type PluginXml } from '../descriptors/plugin-xml';
import { type Fault, fault, faultOf, problemIn, Refusal, START } from '../descriptors/problems';
import { lookUp } from '../descriptors/properties';
import { formatVersion } from '../descriptors/version';
import { isPlatform } from '../installation';
import type { InstalledBundle, Reading } from '../model';
import { includedPath } from '../schema/parse';
import { ArchiveTree } from './archive';
import { locate, readNoting, type Tree } from './files';
import { FolderTree } from './folder';
import { withLibraryVersions } from './libraries';
import { explainMissingManifest, MANIFEST } from './missing-manifest';
import { ARCHIVE, OTHER_ARCHIVE } from './locations';
import { SideFiles } from './side-files';
import { tablesOf, translationsOf } from './translations';

export { isIgnoredName, listLocations } from './locations';

export interface ReadOptions {
  /** Such as `de-CH`. Without it, only the untranslated .properties files count. */
  readonly locale?: string;
}

/** A snapshot of the descriptors at `location`, with their schemas and translations. */
export function readBundle(location: string, { locale = '' }: ReadOptions = {}): Reading {
  const problems: Problem[] = [];
  let id = basename(location);
  let malformed = false;

  /** Runs a reader of one file, and turns what it finds or throws into problems. */
  const attempt = <Result>(file: string, read: (faults: Fault[]) => Result): Result | undefined => {
    const faults: Fault[] = [];
    try {
      return read(faults);
    } catch (error) {
      faults.push(faultOf(error));
      malformed = true;
      return undefined;
    } finally {
      for (const found of faults) problems.push(problemIn(id, file, found));
    }
  };

  const tree = attempt(location, () => openTree(location));
  const manifestPath = tree && attempt(location, () => locate(tree, MANIFEST));
  if (!tree || !manifestPath) {
    if (tree && !malformed) problems.push(explainMissingManifest(tree, id), ...findStrayLinks(tree, id));
    return { location, malformed, problems };
  }
  const manifestFile = tree.describe(manifestPath);
  const manifest = attempt(manifestFile, (faults) => {
    const parsed = parseManifest(readNoting(tree, manifestPath, faults), faults);
    id = parsed.id;
    return withLibraryVersions(parsed, tree);
  });
  if (!manifest) return { location, malformed, problems };

  const kind = manifest.isFragment ? 'fragment' : 'plugin';
  const xmlPath = locate(tree, `${kind}.xml`);
  const xmlFile = xmlPath && tree.describe(xmlPath);
  const xml = xmlPath
    ? attempt(xmlFile!, (faults) => parsePluginXml(readNoting(tree, xmlPath, faults), kind, faults))
    : undefined;
  if (!xmlPath) problems.push(...findIgnoredDescriptor(tree, manifest));

  const sideFiles = new SideFiles(id, tree);
  const tables = tablesOf(translationsOf(manifest, locale, [sideFiles]), locale);
  if (xml) readSchemas(xml, sideFiles);
  const { name = id, activator } = manifest;
  const bundle: InstalledBundle = {
    location,
    id,
    name: name[0] === '%' ? (lookUp(name.slice(1), tables) ?? name.slice(1)) : name,
    version: formatVersion(manifest.version),
    files: tree,
    activator: activator && !manifest.isFragment ? { ...activator, file: manifestFile } : undefined,
    lazy: manifest.lazy,
    descriptors: {
      tree,
      manifest,
      manifestFile,
      xml,
      xmlFile,
      sideFiles,
      locale,
      isPlatform: isPlatform(resolve(location)),
    },
  };
  readPacks(bundle);
  return { location, bundle, malformed, problems: problems.concat(sideFiles.problems, findStrayLinks(tree, id)) };
}

export function openTree(location: string): Tree {
  if (!(ARCHIVE.test(location) || OTHER_ARCHIVE.test(location)) || !statSync(location).isFile())
    return new FolderTree(location);
  if (ARCHIVE.test(location)) return new ArchiveTree(location);
  throw new Refusal(
    'unsupported-archive',
    START,
    'Only .zip and .jar archives are read.',
    'Unpack it, or pack it as a zip file.',
  );
}

function findIgnoredDescriptor(tree: Tree, { id, isFragment }: Manifest): Problem[] {
  const [wanted, other] = isFragment ? ['fragment.xml', 'plugin.xml'] : ['plugin.xml', 'fragment.xml'];
  const path = [other, `${wanted}.txt`, `${wanted}.xml`, 'plugins.xml', `META-INF/${wanted}`]
    .map((name) => locate(tree, name))
    .find(Boolean);
  if (!path) return [];
  const message = `${path} is not read. A bundle ${isFragment ? 'with' : 'without'} Fragment-Host contributes through ${wanted}.`;
  return [
    problemIn(
      id,
      tree.describe(path),
      fault('ignored-descriptor', START, message, `Make it ${wanted}, in the bundle's root.`),
    ),
  ];
}

function findStrayLinks(tree: Tree, id: string): Problem[] {
  const stray = fault(
    'ignored-descriptor',
    START,
    'This link is not followed: a descriptor has to lie inside its bundle.',
    'Replace the link with a copy, or link the whole bundle instead.',
  );
  return tree.strayLinks
    .filter((path) => /\.(xml|mf|exsd|properties)$|^meta-inf$/i.test(path))
    .map((path) => problemIn(id, tree.describe(path), stray));
}

function readSchemas({ points }: PluginXml, sideFiles: SideFiles): void {
  const paths = new Set(points.flatMap(({ attributes }) => attributes.schema?.trim() || []));
  for (const path of paths) {
    const file = sideFiles.schema(path);
    if (!file) continue;
    for (const { location } of file.includes) {
      const target = includedPath(file, location);
      if (!target.bundle) paths.add(target.path);
    }
  }
}
