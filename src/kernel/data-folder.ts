/** Where the data folder is. `data` is the value of `--data`, which takes precedence. */
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { INSTALLATION } from './installation';

interface PackageJson {
  readonly productName: string;
  readonly dataFolder?: string;
}

export function dataFolderOf(name: string, data?: string): string {
  return data ? resolve(data) : join(applicationData(), name);
}

/**
 * The data folder, as far as it can be known before the product is read. A packaged product has its data folder's name
 * in package.json.
 */
export function homeOf(data: string | undefined): string {
  const installed = JSON.parse(readFileSync(join(INSTALLATION, 'package.json'), 'utf8')) as PackageJson;
  return dataFolderOf(installed.dataFolder ?? installed.productName, data);
}

/** Where Electron has it, so that runs with and without a window share their data. */
function applicationData(): string {
  const { APPDATA, XDG_CONFIG_HOME } = process.env;
  if (process.platform === 'win32') return APPDATA || join(homedir(), 'AppData', 'Roaming');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support');
  return XDG_CONFIG_HOME || join(homedir(), '.config');
}
