/** What `pack` and `package` share: how files are zipped, and what is said of the problems of what is shipped. */
import { readFileSync } from 'node:fs';
import { type Zippable, zipSync } from 'fflate';
import type { Problem } from '../api';
import { formatProblem, printable } from '../kernel/format-problem';
import { count } from '../util/text';
import { CommandError } from './command';
import type { ShippedFile } from './shipped-files';
import { hasColours, notice, paint } from './terminal';

/** A zip file keeps local time, so this is the same date in every time zone. */
const ONE_DATE = new Date(2000, 0, 1, 12);
const UNIX = 3;
const GAPS = ['class-not-found', 'package-not-found', 'resource-not-found', 'schema-not-found'];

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
  for (const problem of problems) notice(`${formatProblem(problem, hasColours(process.stderr))}\n`);
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  if (errors > 0) throw new CommandError(`Nothing was written, because of ${count(errors, 'error')}. ${advice}`.trim());
}

/** Stops the command if the shipped copy has errors. The original had none, so something that it needs was left out. */
export function refuseUnshipped(problems: readonly Problem[]): void {
  refuseErrors(
    problems.filter(({ severity }) => severity === 'error'),
    'A file is needed that is not shipped, such as one whose name begins with a dot.',
  );
}

/** Warns of the classes, packages, resources and schemas that the descriptors name and that were not shipped. */
export function warnOfGaps(written: string, problems: readonly Problem[]): void {
  const gaps = problems.filter(({ code }) => GAPS.includes(code));
  warnLast(
    `${written} lacks ${count(gaps.length, 'file')} that it names, and will fail where one is needed:`,
    gaps.map(({ bundle, code, message }) => `${bundle} (${code}): ${message}`),
  );
}

/** For the end of a command's output, where a warning is not overlooked. Without `items`, nothing is said. */
export function warnLast(heading: string, items: readonly string[]): void {
  if (items.length === 0) return;
  const lines = items.map((item) => `  ${printable(item)}`);
  notice(`\n${paint(['bold', 'yellow'], `WARNING: ${heading}`, process.stderr)}\n${lines.join('\n')}`);
}
