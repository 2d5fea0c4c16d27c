/** What a windowed run and a headless one have in common. */
import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { LogEntry } from '../api';
import { LOCALE_PREFERENCE } from '../protocol/product';
import { dataFolderOf, homeOf } from './data-folder';
import { Inventory } from './disk/inventory';
import { LaunchCache } from './disk/launch-cache';
import { formatProblem, printable } from './format-problem';
import { INSTALLATION, PLATFORM_FOLDER } from './installation';
import { systemLocale, toLocale } from './locale';
import { speak } from './platform-messages';
import { type Product, readProduct } from './product';
import { peekPreference } from './stores/early-preference';
import { formatEntry, type LogStore } from './stores/log';
import type { Owners } from '../node-host/owners';
import type { ProblemStore } from './stores/problems';

export interface LaunchRequest {
  /** With none, the drop folder lies in the data folder. */
  readonly plugins: readonly string[];
  readonly data?: string;
  readonly safeMode: boolean;
  /**
   * The language to use. It takes precedence over the user's preference, which takes precedence over the system's
   * language.
   */
  readonly locale?: string;
  /** The folder of a product's own bundles, if they are another installation's. */
  readonly productBundles?: string;
  /** Shows the developer tools, whatever the product says. */
  readonly developerTools?: boolean;
}

export interface Installation {
  readonly inventory: Inventory;
  readonly product: Product;
  readonly dataFolder: string;
}

/** Reads the bundles first, because the product among them decides where the data folder is. */
export function survey(request: LaunchRequest): Installation {
  // The user's language is stored in the data folder, which depends on the product. So the first reading may be in the
  // wrong language, and is then repeated.
  const first = surveyIn(localeFor(request, homeOf(request.data)), request);
  const locale = localeFor(request, first.dataFolder, first.product);
  return locale === first.inventory.locale ? first : surveyIn(locale, request);
}

function surveyIn(locale: string, { plugins, data, productBundles }: LaunchRequest): Installation {
  const inventory = new Inventory(builtInFolders(productBundles), locale);
  for (const folder of plugins) inventory.addFolder(resolve(folder));
  speak(locale, () => inventory.latest);
  const product = productOf(inventory, data);
  const dataFolder = dataFolderOf(product.dataFolder, data);
  if (plugins.length > 0) return { inventory, product, dataFolder };
  inventory.addFolder(ownDropFolder(dataFolder));
  return { inventory, product: updated(product, inventory, data), dataFolder };
}

/** The same from the launch cache, if that is up to date. `remember` brings it up to date for the next launch. */
export function surveyQuickly(request: LaunchRequest): Installation & { remember(): void } {
  const { plugins, data } = request;
  const home = homeOf(request.data);
  const asked = [plugins.map((folder) => resolve(folder)), home, systemLocale()];
  const cache = new LaunchCache(join(home, 'cache', 'launch'), builtInFolders(), asked);
  const loaded = cache.load();
  // An icon from an archive lies in a cache of its own, which may have been cleared.
  const isUsable =
    loaded &&
    existsSync(loaded.product.icon ?? home) &&
    loaded.locale === localeFor(request, dataFolderOf(loaded.product.dataFolder, data), loaded.product);
  const recalled = isUsable ? loaded : undefined;
  const { inventory, product, dataFolder } = recalled
    ? {
        inventory: new Inventory(builtInFolders(), recalled.locale, recalled),
        product: recalled.product,
        dataFolder: dataFolderOf(recalled.product.dataFolder, data),
      }
    : survey(request);
  // The menu needs its texts before the kernel has started. They are in the cache, so nothing is parsed for them.
  const wereDisabled = inventory.bundles.filter(({ location }) => recalled?.disabled.includes(location));
  speak(inventory.locale, () => inventory.latest ?? inventory.analyze(wereDisabled));
  const remember = (): void => {
    if (existsSync(home))
      cache.save(inventory, () =>
        plugins.length > 0 ? productOf(inventory, data) : updated(product, inventory, data),
      );
  };
  return { inventory, product, dataFolder, remember };
}

function localeFor({ locale }: LaunchRequest, dataFolder: string, product?: Product): string {
  const preferred = peekPreference(dataFolder, LOCALE_PREFERENCE) ?? product?.defaults.get(LOCALE_PREFERENCE);
  return toLocale(locale) ?? toLocale(preferred) ?? systemLocale();
}

/**
 * The product, after any update of its bundle in the data folder. An update cannot change which data folder is used,
 * since the update itself lies in that folder.
 */
function updated(product: Product, inventory: Inventory, data: string | undefined): Product {
  const latest = productOf(inventory, data);
  return latest.bundle === product.bundle ? { ...latest, dataFolder: product.dataFolder } : product;
}

function builtInFolders(productBundles: string = join(INSTALLATION, 'bundles')): string[] {
  return [PLATFORM_FOLDER, productBundles].filter(existsSync);
}

function productOf(inventory: Inventory, data: string | undefined): Product {
  return readProduct(inventory.analyze(), (name) => join(dataFolderOf(name, data), 'cache', 'archives'));
}

/** It is made at once, so that a product's user finds a folder to drop bundles into. */
function ownDropFolder(dataFolder: string): string {
  const folder = join(dataFolder, 'plugins');
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch {
    // The stores tell the user about a data folder that cannot be written.
  }
  return folder;
}

/** Prints the log and each new problem to standard error. */
export function reportToTerminal(entries: LogStore, problems: ProblemStore, owners: Owners): void {
  const print = (text: string): void => writeAsPlatform(owners, process.stderr, text);
  const onEntry = (entry: LogEntry): void => print(formatEntry(entry).split('\n').map(printable).join('\n'));
  entries.read().forEach(onEntry);
  entries.added.on(onEntry);
  problems.appeared.on(({ problem }) => print(formatProblem(problem, process.stderr.isTTY)));
}

/** A write can block on a full pipe, and no plug-in is to blame if the process is killed then. */
export function writeAsPlatform(owners: Owners, stream: NodeJS.WriteStream, line: string): void {
  owners.runAs(undefined, () => stream.write(`${line}\n`));
}
