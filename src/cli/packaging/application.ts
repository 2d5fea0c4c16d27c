/** Lays out what Electron runs in a packaged product: the platform, the compiler, and the product's bundles. */
import { chmodSync, copyFileSync, cpSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { INSTALLATION } from '../../kernel/installation';
import type { InstalledBundle } from '../../kernel/model';
import type { Product } from '../../kernel/product';
import { findPackageFolder, packageFolder } from '../packages';
import { listShipped } from '../shipped-files';

export interface Application {
  /** Of the bundle that declares the product, like `version`. */
  readonly id: string;
  readonly version: string;
  readonly product: Product;
  /** The program's file name, without an extension. */
  readonly executable: string;
  readonly bundles: readonly InstalledBundle[];
  /** The ids of all that those bundles require, directly or not. */
  readonly required: ReadonlySet<string>;
}

interface PackageJson {
  readonly dependencies?: Record<string, string>;
  readonly optionalDependencies?: Record<string, string>;
}

const PLATFORM_PARTS = ['out/main', 'out/preload', 'out/renderer', 'platform', 'templates'];
/** Dependencies that only the command line needs. */
const NOT_AT_RUN_TIME = /^(electron$|@types\/)/;
/** The platform's bundles that a product has only if it requires them, each with the libraries that only it needs. */
const ON_REQUEST: Readonly<Record<string, RegExp>> = {
  'penumbra.editor.text': /^@(codemirror|lezer)\//,
  'penumbra.pde': /^@rgrove\//,
};

export function stageApplication(application: Application, folder: string): void {
  const { product, version, executable, bundles, required } = application;
  const unwanted = Object.entries(ON_REQUEST).filter(([id]) => !required.has(id));
  for (const part of PLATFORM_PARTS) copyShipped(join(INSTALLATION, part), join(folder, part));
  for (const [id] of unwanted) rmSync(join(folder, 'platform', id), { recursive: true, force: true });
  copyFileSync(join(INSTALLATION, 'LICENSE'), join(folder, 'LICENSE'));
  copyDependencies(INSTALLATION, folder, [NOT_AT_RUN_TIME, ...unwanted.map(([, libraries]) => libraries)], new Map());
  for (const bundle of bundles) {
    const target = join(folder, 'bundles', `${bundle.id}_${bundle.version}`);
    if (statSync(bundle.location).isDirectory()) copyShipped(bundle.location, target);
    else copy(bundle.location, `${target}.zip`, false);
  }
  const manifest = {
    name: executable,
    productName: product.name,
    dataFolder: product.dataFolder,
    version,
    main: 'out/main/index.js',
    private: true,
  };
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
}

function copyShipped(from: string, to: string): void {
  for (const { path, source, isExecutable } of listShipped(from)) copy(source, join(to, path), isExecutable);
}

function copy(from: string, to: string, isExecutable: boolean): void {
  mkdirSync(dirname(to), { recursive: true });
  copyFileSync(from, to);
  chmodSync(to, isExecutable ? 0o755 : 0o644);
}

/**
 * Each package gets its dependencies inside itself, so the result is right however they were installed. One that it
 * finds `above` is not copied again, since a library such as CodeMirror breaks if it is there twice.
 */
function copyDependencies(from: string, to: string, left: readonly RegExp[], above: ReadonlyMap<string, string>): void {
  const manifest = JSON.parse(readFileSync(join(from, 'package.json'), 'utf8')) as PackageJson;
  const { dependencies, optionalDependencies = {} } = manifest;
  const own = Object.keys({ ...dependencies, ...optionalDependencies }).flatMap((name) => {
    if (left.some((pattern) => pattern.test(name))) return [];
    const source = name in optionalDependencies ? findPackageFolder(name, from) : packageFolder(name, from);
    return source && above.get(name) !== source ? [[name, source] as const] : [];
  });
  for (const [name, source] of own) {
    const target = join(to, 'node_modules', name);
    cpSync(source, target, { recursive: true, dereference: true, filter: (path) => basename(path) !== 'node_modules' });
    copyDependencies(source, target, [NOT_AT_RUN_TIME], new Map([...above, ...own]));
  }
}
