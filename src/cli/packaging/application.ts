/** Lays out what Electron runs in a packaged product: the platform, the compiler, and the product's bundles. */
import { chmodSync, copyFileSync, cpSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { INSTALLATION } from '../../kernel/installation';
import type { InstalledBundle } from '../../kernel/model';
import type { Product } from '../../kernel/product';
import { findPackageFolder, packageFolder } from '../packages';
import { listShipped } from '../shipping';

export interface Application {
  /** Of the bundle that declares the product, like `version`. */
  readonly id: string;
  readonly version: string;
  readonly product: Product;
  /** The program's file name, without an extension. */
  readonly executable: string;
  readonly bundles: readonly InstalledBundle[];
}

interface PackageJson {
  readonly dependencies?: Record<string, string>;
  readonly optionalDependencies?: Record<string, string>;
}

const PLATFORM_PARTS = ['out/main', 'out/preload', 'out/renderer', 'platform'];
/** Dependencies that only the command line needs. */
const NOT_AT_RUN_TIME = /^(electron$|@types\/)/;

export function stageApplication({ product, version, executable, bundles }: Application, folder: string): void {
  for (const part of PLATFORM_PARTS) copyShipped(join(INSTALLATION, part), join(folder, part));
  copyFileSync(join(INSTALLATION, 'LICENSE'), join(folder, 'LICENSE'));
  copyDependencies([INSTALLATION], folder);
  for (const bundle of bundles) {
    const target = join(folder, 'bundles', `${bundle.id}_${bundle.version}`);
    if (statSync(bundle.location).isDirectory()) copyShipped(bundle.location, target);
    else copy(bundle.location, `${target}.zip`, false);
  }
  const manifest = { name: executable, productName: product.name, version, main: 'out/main/index.js', private: true };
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

/** Each package gets its dependencies inside itself, so the result is right however they were installed. */
function copyDependencies(chain: readonly string[], to: string): void {
  const from = chain.at(-1)!;
  const manifest = JSON.parse(readFileSync(join(from, 'package.json'), 'utf8')) as PackageJson;
  const { dependencies, optionalDependencies = {} } = manifest;
  for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
    if (NOT_AT_RUN_TIME.test(name)) continue;
    const source = name in optionalDependencies ? findPackageFolder(name, from) : packageFolder(name, from);
    if (!source || chain.includes(source)) continue;
    const target = join(to, 'node_modules', name);
    cpSync(source, target, { recursive: true, dereference: true, filter: (path) => basename(path) !== 'node_modules' });
    copyDependencies([...chain, source], target);
  }
}
