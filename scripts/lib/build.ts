import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { notice } from '../../src/cli/terminal';
import { INSTALLATION } from '../../src/kernel/installation';
import { emitDeclarations } from './declarations';
import { runNode, toolPath } from './tools';

const SETTINGS = [
  'scripts/lib/declarations.ts',
  'package.json',
  'package-lock.json',
  'electron.vite.config.mts',
  'tsconfig.base.json',
  'tsconfig.declarations.json',
];
const STAMP = join(INSTALLATION, 'out', '.sources');

/** Builds the application and the command line into out/. Standard output stays free for `npm pack --json`. */
export function build(): void {
  const sources = fingerprint();
  notice('Building Penumbra...');
  forgetBuild();
  // Under a test runner NODE_ENV is "test", which would bring in React's development build.
  runNode([toolPath('electron-vite'), 'build', '--logLevel', 'warn'], { NODE_ENV: 'production' }, ['ignore', 2, 2]);
  emitDeclarations();
  writeFileSync(STAMP, sources);
}

export function buildIfStale(): void {
  if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== fingerprint()) build();
}

/** For whatever else is about to write into out/. */
export function forgetBuild(): void {
  rmSync(STAMP, { force: true });
}

function fingerprint(): string {
  const sources = readdirSync(join(INSTALLATION, 'src'), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !entry.name.endsWith('.tsbuildinfo'))
    .map((entry) => relative(INSTALLATION, join(entry.parentPath, entry.name)).replaceAll(sep, '/'));
  const hash = createHash('sha256');
  for (const file of [...SETTINGS, ...sources.sort()]) {
    const path = join(INSTALLATION, file);
    if (existsSync(path)) hash.update(file).update(readFileSync(path));
  }
  return hash.digest('hex');
}
