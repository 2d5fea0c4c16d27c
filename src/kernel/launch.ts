/** What a windowed run and a headless one have in common. */
import { existsSync, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { LogEntry } from '../api';
import { Inventory } from './disk/inventory';
import { formatProblem, printable } from './format-problem';
import { INSTALLATION, PLATFORM_FOLDER } from './installation';
import { type Product, readProduct } from './product';
import { formatEntry, type LogStore } from './stores/log';
import type { Owners } from '../node-host/owners';
import type { ProblemStore } from './stores/problems';

export interface LaunchRequest {
  /** With none, the drop folder lies in the data folder. */
  readonly plugins: readonly string[];
  readonly data?: string;
  readonly safeMode: boolean;
}

export interface Installation {
  readonly inventory: Inventory;
  readonly product: Product;
  readonly dataFolder: string;
}

/** Reads the bundles first, because the product among them decides where the data folder is. */
export function survey({ plugins, data }: LaunchRequest): Installation {
  const inventory = new Inventory([PLATFORM_FOLDER, join(INSTALLATION, 'bundles')].filter(existsSync));
  for (const folder of plugins) inventory.addFolder(resolve(folder));
  const dataFolderOf = (name: string): string => (data ? resolve(data) : join(applicationData(), name));
  const product = readProduct(inventory.analyze(), (name) => join(dataFolderOf(name), 'cache', 'archives'));
  const dataFolder = dataFolderOf(product.dataFolder);
  if (plugins.length === 0) inventory.addFolder(ownDropFolder(dataFolder));
  return { inventory, product, dataFolder };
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

/** Where Electron has it, so that runs with and without a window share their data. */
function applicationData(): string {
  const { APPDATA, XDG_CONFIG_HOME } = process.env;
  if (process.platform === 'win32') return APPDATA || join(homedir(), 'AppData', 'Roaming');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support');
  return XDG_CONFIG_HOME || join(homedir(), '.config');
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
