/** Decides what a change on disk means for a bundle that is running. */
import { isDeepStrictEqual } from 'node:util';
import type { Problem } from '../../api';
import { isDottedName } from '../../util/specifiers';
import { checkImports, toProblem } from '../compiler/check';
import type { Compiler } from '../compiler/compiler';
import { isSource } from '../compiler/graph';
import { LIBRARIES } from '../compiler/program';
import type { Analysis, InstalledBundle } from '../model';
import type { Entry } from './inventory';
import { withoutUnusedNotes } from './notes';
import { compare, type Difference } from './snapshot';

/**
 * Gives the version to use. That is normally the next version. If the running code need not restart, the next version
 * keeps the current edition. If the next version does not parse or compile, the current version stays.
 */
export async function vet(
  compiler: Compiler,
  analysis: Analysis,
  current: Entry,
  next: Entry,
  isHealthy: boolean,
): Promise<Entry> {
  const [before, after] = [current.reading.bundle, next.reading.bundle];
  if (!before || current.reading.malformed) return next;
  if (next.reading.malformed) return { ...current, refused: next.reading.problems };
  if (after?.id !== before.id || compiler.requestsOf(before.files).length === 0) return next;

  const changes = compare(current.snapshot, next.snapshot);
  const differences = withoutUnusedNotes(changes, after.files, next.snapshot);
  if (changes.length > 0 && differences.length === 0)
    return { ...current, snapshot: next.snapshot, refused: undefined };
  const { errors, isSameCode, isOpen } = await recompile(compiler, before, after);
  const mayBeLoaded = (path: string): boolean => isOpen && !path.startsWith('renderer/');
  // Added files need no restart, since a bundle that is still being copied keeps gaining them. A changed source file
  // matters only if it has been loaded.
  const isHarmless = ({ path, kind }: Difference): boolean =>
    kind === 'added' || (kind === 'changed' && isSource(path) && !mayBeLoaded(path));
  if (isHealthy && isSameCode && differences.every(isHarmless)) return { ...next, edition: current.edition };

  let refused = errors;
  if (refused.length === 0) refused = await findSyntaxErrors(compiler, after, differences);
  const isWiredAsBefore = isHealthy && isDeepStrictEqual(before.descriptors.manifest, after.descriptors.manifest);
  if (refused.length === 0 && isWiredAsBefore) refused = await findMissingLibraries(compiler, analysis, before, after);
  return refused.length > 0 ? { ...current, refused } : next;
}

/** Compiles from the new files all that was loaded from the old. */
async function recompile(
  compiler: Compiler,
  before: InstalledBundle,
  after: InstalledBundle,
): Promise<{ errors: Problem[]; isSameCode: boolean; isOpen: boolean }> {
  const { files } = after;
  const errors: Problem[] = [];
  let isOpen = false;
  const comparisons = compiler.requestsOf(before.files).map(async ({ path, side, result }) => {
    const old = await result;
    if (!old.ok || !(path === LIBRARIES || files.isFile(path))) return false;
    isOpen ||= old.program.isOpen === true;
    const renewed = await compiler.compile({ files, path }, side);
    if (!renewed.ok) errors.push(...renewed.errors.map((error) => toProblem(after, files, error)));
    return renewed.ok && renewed.program.name === old.program.name && renewed.libraries?.name === old.libraries?.name;
  });
  const isSameCode = (await Promise.all(comparisons)).every(Boolean);
  return { errors, isSameCode, isOpen };
}

async function findSyntaxErrors(
  compiler: Compiler,
  bundle: InstalledBundle,
  differences: readonly Difference[],
): Promise<Problem[]> {
  const { files } = bundle;
  const loaded = await Promise.all(compiler.requestsOf(files).map(({ result }) => result));
  const compiled = loaded.flatMap((result) => (result.ok ? result.program.inputs : []));
  const unchecked = differences
    .map(({ path }) => path)
    .filter((path) => !path.includes('node_modules/') && !compiled.some((input) => input.endsWith(`/${path}`)));
  const errors = await Promise.all(unchecked.map((path) => compiler.checkSyntax({ files, path })));
  return errors.flat().map((error) => toProblem(bundle, files, error));
}

/**
 * Finds imports of libraries that are not installed. A name with a dot is left to fail when it is loaded: it is another
 * bundle's package, and a change in that bundle may mend it.
 */
async function findMissingLibraries(
  compiler: Compiler,
  analysis: Analysis,
  before: InstalledBundle,
  { files }: InstalledBundle,
): Promise<Problem[]> {
  const checks = compiler.requestsOf(files).map(async ({ side, result }) => {
    const compiled = await result;
    const imports = compiled.ok ? compiled.program.imports.filter(({ name }) => !isDottedName(name)) : [];
    return checkImports(compiler, analysis, before, { imports, side: side === 'main' ? side : 'renderer' });
  });
  const missing = (await Promise.all(checks)).flat().filter(({ code }) => code === 'unknown-package');
  return missing.map((diagnostic) => toProblem(before, files, diagnostic));
}
