/** Lays out what Electron runs in a packaged product: the platform, the compiler, and the product's bundles. */
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { version as penumbra } from '../../../package.json';
import { importedPackages } from '../../kernel/bundles/libraries';
import { scanSources } from '../../kernel/compiler/scan';
import { INSTALLATION } from '../../kernel/installation';
import type { InstalledBundle } from '../../kernel/model';
import { libraryOf } from '../../util/specifiers';
import { describeMisfits, findAddons, fits } from '../addons';
import { CommandError } from '../command';
import { findPackageFolder, packageFolder, readPackageJson } from '../npm';
import { whyWindowsRefuses } from '../portability';
import { listShipped, type ShippedFile } from '../shipped-files';
import type { Application } from './application';
import { provideCompiler } from './compiler';
import { writeLicences } from './licences';
import type { System } from './system';

export interface Stage {
  readonly folder: string;
  readonly system: System;
  /** The version of the embedded Electron's interface for addons. */
  readonly abi: number;
  /** The extension of the installer that the app goes into. It tells the app which kind of update to look for. */
  readonly installer?: string;
  /** Where a zipped bundle may be unpacked. */
  readonly archives: string;
}

/** The entries in out/main that only the command line and tests use. */
const NOT_AT_RUN_TIME = ['cli.js', 'testing.js'];
const CHUNK = /-[\w-]{8}\.js$/;
/** The declarations of the platform's libraries stay, since `types --target` leads to them. */
const UNUSED_IN_LIBRARY = /(^|\/)node_modules\/|^(tests?|docs?|examples?)\/|\.map$|^(readme|changelog|history)[^/]*$/i;

/** Gives a line for each native addon that will not load in the app. */
export async function stageApplication(application: Application, stage: Stage): Promise<string[]> {
  const { folder, system } = stage;
  const main = mainScripts();
  copyAll(main.files, join(folder, 'out', 'main'));
  const hasTools = application.platform.some(({ id }) => id === 'penumbra.pde');
  for (const part of ['out/preload', 'out/renderer', ...(hasTools ? ['templates'] : [])]) {
    copyAll(listShipped(join(INSTALLATION, part)), join(folder, part));
  }
  copyFile(join(INSTALLATION, 'LICENSE'), join(folder, 'LICENSE'), false);

  const imported = [...main.required];
  for (const { id, location, descriptors } of application.platform) {
    copyAll(listShipped(location), join(folder, 'platform', id));
    imported.push(...scanSources(location, 'node_modules'), ...descriptors.manifest.exports.map(({ name }) => name));
  }
  // Electron itself provides its module, and the compiler is laid out for the app's system.
  const { electron: _, esbuild: __, ...installed } = readPackageJson(INSTALLATION).dependencies ?? {};
  const libraries = [...new Set(imported.map(libraryOf))].filter((name) => Object.hasOwn(installed, name));
  copyLibraries(libraries, INSTALLATION, folder, new Map());
  // An outside author's type check reads the platform's sources, so it needs the declarations of their libraries.
  for (const types of libraries.map((name) => `@types/${name}`).filter((name) => Object.hasOwn(installed, name))) {
    copyAll(listShipped(packageFolder(types)), join(folder, 'node_modules', types));
  }
  for (const { path, source, isExecutable } of await provideCompiler(system)) {
    copyFile(source, join(folder, 'node_modules', path), isExecutable);
  }

  const misfits = application.bundles.flatMap((bundle) => copyBundle(bundle, stage));
  writeManifest(application, stage);
  writeLicences(folder);
  return misfits;
}

/** The files in out/main that the app can load, and the packages that those require. */
function mainScripts(): { files: ShippedFile[]; required: Set<string> } {
  const folder = join(INSTALLATION, 'out', 'main');
  const reached = new Set(readdirSync(folder).filter((name) => !CHUNK.test(name) && !NOT_AT_RUN_TIME.includes(name)));
  const all = listShipped(folder);
  const required = new Set<string>();
  for (const name of reached) {
    const code = name.endsWith('.js') ? readFileSync(join(folder, name), 'utf8') : '';
    for (const [, specifier = ''] of code.matchAll(/\b(?:require|import)\(["']([^"']+)["']\)/g)) {
      if (!specifier.startsWith('.')) required.add(specifier);
      else if (all.some(({ path }) => `./${path}` === specifier)) reached.add(specifier.slice(2));
    }
  }
  return { files: all.filter(({ path }) => reached.has(path)), required };
}

/**
 * Copies packages with their dependencies nested inside them, so the result is right however they were installed. A
 * dependency that is already in a folder `above` is not copied again, since a library such as CodeMirror breaks if it
 * is loaded twice.
 */
function copyLibraries(names: string[], from: string, to: string, above: ReadonlyMap<string, string>): void {
  const own = new Map<string, string>();
  const pending = new Set(names);
  for (const name of pending) {
    const source = packageFolder(name, from);
    if (above.get(name) === source) continue;
    own.set(name, source);
    // A package at the top of the installation's node_modules goes to the top of the app's too, so it stays shared.
    for (const inner of dependenciesOf(source)) {
      if (above.size === 0 && findPackageFolder(inner, from) === packageFolder(inner, source)) pending.add(inner);
    }
  }
  for (const [name, source] of own) {
    const target = join(to, 'node_modules', name);
    copyAll(
      listShipped(source).filter(({ path }) => !UNUSED_IN_LIBRARY.test(path)),
      target,
    );
    copyLibraries(dependenciesOf(source), source, target, new Map([...above, ...own]));
  }
}

function dependenciesOf(library: string): string[] {
  const { dependencies, optionalDependencies = {} } = readPackageJson(library);
  return Object.keys({ ...dependencies, ...optionalDependencies }).filter(
    (name) => !name.startsWith('@types/') && (!(name in optionalDependencies) || findPackageFolder(name, library)),
  );
}

/** A zip is unpacked, so that it can be compiled ahead and its addons can be signed. */
function copyBundle(bundle: InstalledBundle, { folder, system, abi, archives }: Stage): string[] {
  const { id, version, files, descriptors } = bundle;
  const all = listShipped(files.materialize(archives), importedPackages(descriptors.manifest));
  if (system.platform === 'win32') refuseForWindows(id, all);
  const addons = findAddons(all);
  const isFor = ({ systems }: { systems: readonly string[] }): boolean => systems.includes(system.name);
  const forOtherSystems = [...addons.values()]
    .filter((builds) => builds.some((build) => fits(build, system.name, abi)))
    .flatMap((builds) => builds.filter((build) => !isFor(build)).map(({ path }) => path));
  copyAll(
    all.filter(({ path }) => !forOtherSystems.includes(path)),
    join(folder, 'bundles', `${id}_${version}`),
  );
  return describeMisfits(addons, system.name, abi).map((line) => `${id}: ${line}`);
}

function refuseForWindows(id: string, files: readonly ShippedFile[]): void {
  const seen = new Map<string, string>();
  for (const { path } of files) {
    const twin = seen.get(path.toLowerCase());
    const fault = path.split('/').map(whyWindowsRefuses).find(Boolean) ?? (twin && `It would replace ${twin}.`);
    if (fault) throw new CommandError(`${path} of ${id} cannot be installed on Windows. ${fault}`);
    seen.set(path.toLowerCase(), path);
  }
}

function writeManifest({ product, version, executable }: Application, { folder, abi, installer }: Stage): void {
  const manifest = {
    name: executable,
    productName: product.name,
    desktopName: `${executable}.desktop`,
    dataFolder: product.dataFolder,
    version,
    penumbra,
    abi,
    installer,
    main: 'out/main/index.js',
    private: true,
  };
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
}

function copyAll(files: readonly ShippedFile[], to: string): void {
  for (const { path, source, isExecutable } of files) copyFile(source, join(to, path), isExecutable);
}

function copyFile(from: string, to: string, isExecutable: boolean): void {
  mkdirSync(dirname(to), { recursive: true });
  copyFileSync(from, to);
  chmodSync(to, isExecutable ? 0o755 : 0o644);
}
