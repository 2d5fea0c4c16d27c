/** What `pack` and `package` share: which of a bundle's files are shipped, and how they are zipped. */
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { type Zippable, zipSync } from 'fflate';
import type { Problem } from '../api';
import { isIgnoredName } from '../kernel/bundles';
import { formatProblem, printable } from '../kernel/format-problem';
import { dependsOnTsconfig } from '../kernel/compiler/tsconfig';
import { isInside } from '../kernel/paths';
import { compareText, count } from '../util/text';
import { CommandError } from './command';
import { notice, paint } from './terminal';

export interface ShippedFile {
  /** From the root, with `/`. */
  readonly path: string;
  readonly source: string;
  readonly size: number;
  readonly isExecutable: boolean;
}

/** A zip file keeps local time, so this is the same date in every time zone. */
const ONE_DATE = new Date(2000, 0, 1, 12);
const UNIX = 3;
const GAPS = ['class-not-found', 'package-not-found', 'resource-not-found', 'schema-not-found'];

/** The files below `folder` in a fixed order, without what tools and editors leave there. Links are followed. */
export function listShipped(folder: string): ShippedFile[] {
  const root = realpathSync(folder);
  const walk = (prefix: string, above: readonly string[]): ShippedFile[] =>
    readdirSync(above.at(-1)!)
      .sort(compareText)
      .flatMap((name) => {
        const path = prefix + name;
        if (isIgnoredName(name) || (path === 'tsconfig.json' && !dependsOnTsconfig(root))) return [];
        const source = realpathSync(join(above.at(-1)!, name));
        // `npm link` and `npm install ../library` make links, which the compiler follows too.
        if (!isInside(root, source) && !/(^|\/)node_modules(\/|$)/.test(path)) {
          throw new CommandError(`${join(folder, path)} is a link that leads outside the bundle. Copy its target in.`);
        }
        if (above.includes(source)) throw new CommandError(`${join(folder, path)} is a link that leads in a circle.`);
        const stats = statSync(source);
        if (stats.isDirectory()) return walk(`${path}/`, [...above, source]);
        return stats.isFile() ? { path, source, size: stats.size, isExecutable: (stats.mode & 0o100) !== 0 } : [];
      });
  return walk('', [root]);
}

/** The bytes depend on the files' paths, contents and executable bits alone. */
export function zipFiles(files: readonly ShippedFile[], level: 0 | 6 = 6): Uint8Array {
  const entries = files.map(({ path, source, isExecutable }): [string, Zippable[string]] => [
    path,
    [readFileSync(source), { os: UNIX, attrs: (isExecutable ? 0o100755 : 0o100644) << 16 }],
  ]);
  return zipSync(Object.fromEntries(entries), { level, mtime: ONE_DATE });
}

/** Prints the problems, and stops the command if one is an error. */
export function refuseErrors(problems: readonly Problem[], advice: string = ''): void {
  const colour = process.stderr.isTTY && process.stderr.hasColors();
  for (const problem of problems) notice(`${formatProblem(problem, colour)}\n`);
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  if (errors > 0) throw new CommandError(`Nothing was written, because of ${count(errors, 'error')}. ${advice}`.trim());
}

/** For the problems of a copy whose original had no error. */
export function refuseUnshipped(problems: readonly Problem[]): void {
  refuseErrors(
    problems.filter(({ severity }) => severity === 'error'),
    'A file is needed that is not shipped, such as one whose name begins with a dot.',
  );
}

/** For the problems of what was written. It comes last, where a warning is not overlooked. */
export function warnOfGaps(written: string, problems: readonly Problem[]): void {
  const gaps = problems.filter(({ code }) => GAPS.includes(code));
  if (gaps.length === 0) return;
  const heading = `WARNING: ${written} lacks ${count(gaps.length, 'file')} that it names, and will fail where one is needed:`;
  const lines = gaps.map(({ bundle, code, message }) => `  ${bundle} (${code}): ${printable(message)}`);
  notice(`\n${paint(['bold', 'yellow'], heading, process.stderr)}\n${lines.join('\n')}`);
}
