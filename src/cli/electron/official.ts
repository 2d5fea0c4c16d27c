import { cpSync, existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, delimiter, join } from 'node:path';
import { messageOf } from '../../util/errors';
import { INSTALLATION } from '../../kernel/installation';
import { CommandError } from '../command';
import { packageFolder } from '../npm';
import { withProgress } from '../terminal';
import { cachePath, fillCache } from './cache';
import { adviceFor, proxyEnvironment } from './network';
import { runProgram } from './system';

/** A firewall may swallow the connection without refusing it. */
const DOWNLOAD_MINUTES = 15;

function electronPackage(): string {
  return join(packageFolder('electron'), 'package.json');
}

export function officialVersion(): string {
  return (JSON.parse(readFileSync(electronPackage(), 'utf8')) as { version: string }).version;
}

/** The version of the interface for native addons that are not built on Node-API. */
export function officialAbi(): number {
  return Number(readFileSync(join(packageFolder('electron'), 'abi_version'), 'utf8'));
}

export function officialFolder(): string {
  return cachePath(`electron-${officialVersion()}-${process.platform}-${process.arch}`);
}

/** The official binary, if it has been downloaded. */
export function findOfficial(): string | undefined {
  return executableIn(officialFolder());
}

/**
 * Electron's installer unpacks next to its own script, which may be inside Penumbra's installation. So a copy of the
 * installer is run in the cache.
 */
export async function downloadOfficial(): Promise<string> {
  const folder = officialFolder();
  const install = async (scratch: string): Promise<string> => {
    const copy = join(scratch, 'electron');
    cpSync(packageFolder('electron'), copy, { recursive: true, filter: (path) => basename(path) !== 'dist' });
    await runFetcher('install', copy);
    if (!executableIn(copy)) throw new Error('The download holds no executable.');
    return copy;
  };
  await download(() => fillCache(folder, () => executableIn(folder) !== undefined, install));
  return executableIn(folder)!;
}

/** Saves the zip file of the release for a system as `file`. */
export function downloadOfficialZip(file: string, platform: string, arch: string): Promise<void> {
  return download(() => runFetcher('zip', packageFolder('electron'), file, platform, arch));
}

async function download(work: () => Promise<void>): Promise<void> {
  try {
    await withProgress(`Downloading Electron ${officialVersion()}, once`, work);
  } catch (error) {
    const [line = ''] = messageOf(error).split('\n');
    const cause = line.replace(/^(TypeError: )?terminated/, 'The connection broke off');
    throw new CommandError(`Electron ${officialVersion()} could not be downloaded (${cause}).\n${adviceFor(cause)}`);
  }
}

async function runFetcher(...args: string[]): Promise<void> {
  const NODE_PATH = createRequire(electronPackage()).resolve.paths('@electron/get')?.join(delimiter);
  const env = { ...proxyEnvironment(), NODE_PATH, NODE_NO_WARNINGS: '1', ELECTRON_GET_NO_PROGRESS: '1' };
  const fetcher = join(INSTALLATION, 'bin', 'fetch-electron.js');
  await runProgram(process.execPath, [fetcher, ...args], { env, timeout: DOWNLOAD_MINUTES * 60_000 });
}

function executableIn(folder: string): string | undefined {
  const pointer = join(folder, 'path.txt');
  if (!existsSync(pointer)) return undefined;
  const executable = join(folder, 'dist', readFileSync(pointer, 'utf8'));
  return existsSync(executable) ? executable : undefined;
}
