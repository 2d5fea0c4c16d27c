import { cpSync, existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, delimiter, dirname, join } from 'node:path';
import { messageOf } from '../../util/errors';
import { CommandError } from '../command';
import { packageFolder } from '../packages';
import { withProgress } from '../terminal';
import { cachePath, fillCache } from './cache';
import { runProgram } from './system';

/** A firewall may swallow the connection without refusing it. */
const DOWNLOAD_MINUTES = 15;

function electronPackage(): string {
  return join(packageFolder('electron'), 'package.json');
}

export function officialVersion(): string {
  return (JSON.parse(readFileSync(electronPackage(), 'utf8')) as { version: string }).version;
}

export function officialFolder(): string {
  return cachePath(`electron-${officialVersion()}-${process.platform}-${process.arch}`);
}

/** The official binary, if it has been downloaded. */
export function findOfficial(): string | undefined {
  return executableIn(officialFolder());
}

/**
 * Electron's own installer knows its mirrors, proxies and checksums, but unpacks beside itself, which may be inside
 * our installation. So a copy of it runs in the cache.
 */
export async function downloadOfficial(): Promise<string> {
  const [original, folder, version] = [electronPackage(), officialFolder(), officialVersion()];
  const install = async (scratch: string): Promise<string> => {
    const copy = join(scratch, 'electron');
    cpSync(dirname(original), copy, { recursive: true, filter: (path) => basename(path) !== 'dist' });
    const NODE_PATH = createRequire(original).resolve.paths('@electron/get')?.join(delimiter);
    const options = { env: { NODE_PATH, NODE_NO_WARNINGS: '1' }, timeout: DOWNLOAD_MINUTES * 60_000 };
    await runProgram(process.execPath, [join(copy, 'install.js')], options);
    if (!executableIn(copy)) throw new Error('The download holds no executable.');
    return copy;
  };
  try {
    await withProgress(`Downloading Electron ${version}, once`, () =>
      fillCache(folder, () => executableIn(folder) !== undefined, install),
    );
  } catch (error) {
    throw new CommandError(`Electron ${version} could not be downloaded (${messageOf(error).split('\n')[0]}).`);
  }
  return executableIn(folder)!;
}

function executableIn(folder: string): string | undefined {
  const pointer = join(folder, 'path.txt');
  if (!existsSync(pointer)) return undefined;
  const executable = join(folder, 'dist', readFileSync(pointer, 'utf8'));
  return existsSync(executable) ? executable : undefined;
}
