/** Resolves and compiles the state that a transaction would lead to, without running any of it. */
import type { Problem } from '../../api';
import type { BundleChange } from '../../api/installs';
import { messages } from '../../protocol/messages';
import { nameForCustomers, type Wording } from '../../protocol/product';
import { analyze } from '../analysis';
import { addTo } from '../collections';
import { checkSource } from '../compiler/check';
import type { Compiler } from '../compiler/compiler';
import { formatProblem } from '../format-problem';
import type { Analysis, InstalledBundle } from '../model';
import { compareBundles } from '../resolver/graph';
import type { Obstacle } from './obstacles';
import type { Readable } from './sources';
import { findSuspects, providersOf } from './suspects';

export interface Forecast {
  readonly changes: readonly BundleChange[];
  readonly obstacles: readonly Obstacle[];
  /** The installed bundles that are wired to a bundle that comes or goes, however indirectly. */
  readonly affected: readonly InstalledBundle[];
  /** The ids of the bundles that are unresolved now, and would resolve. */
  readonly mended: readonly string[];
}

export interface Proposal {
  readonly installed: readonly InstalledBundle[];
  readonly leaving: readonly InstalledBundle[];
  readonly coming: readonly Readable[];
  isBuiltIn(location: string): boolean;
  isDisabled(bundle: InstalledBundle): boolean;
  readonly word: Wording;
}

export async function forecast(proposal: Proposal, compiler: Compiler, signal?: AbortSignal): Promise<Forecast> {
  const { installed, leaving, coming, isBuiltIn, isDisabled, word } = proposal;
  const arriving = coming.map(({ bundle }) => bundle);
  const proposed = [...installed.filter((bundle) => !leaving.includes(bundle)), ...arriving];
  // If a disabled bundle is updated, check as if all bundles were enabled: the update has to work once it is enabled,
  // together with whatever it needs.
  const isOff = arriving.some(isDisabled) ? () => false : isDisabled;
  const [before, after] = [installed, proposed].map((bundles) =>
    analyze(bundles, { disabled: bundles.filter(isOff), isBuiltIn }),
  ) as [Analysis, Analysis];
  const [ran, runs] = [runningIn(before), runningIn(after)];
  const ids = new Set([...leaving, ...arriving].map(({ id }) => id));
  const affected = [...new Set([...dependentsIn(before, ids), ...dependentsIn(after, ids)])];

  const obstacles: Obstacle[] = [];
  const note = (bundle: InstalledBundle, kind: Obstacle['kind'], message: string, detail = ''): void => {
    const suspects = findSuspects(before, bundle.id, [...ids]);
    obstacles.push({ id: bundle.id, name: nameForCustomers(bundle), kind, message, detail, suspects });
  };
  for (const { bundle, problems } of coming) {
    signal?.throwIfAborted();
    const [name, { version }] = [nameForCustomers(bundle), bundle];
    const errors = [...problems.filter(isError), ...(await errorsOf(bundle, after, compiler))];
    if (!runs.has(bundle))
      note(bundle, 'unresolved', whyNot(bundle, after, proposed, word), after.whyUnresolved(bundle));
    else if (errors.length > 0)
      note(bundle, 'faulty', messages.get('install.obstacle.faulty', { name, version }), describe(errors));
  }
  const troubled = new Set(after.problems.filter(isError).map((problem) => problem.bundle));
  for (const bundle of ran) {
    const mayBreak = !ids.has(bundle.id) && (!runs.has(bundle) || affected.includes(bundle) || troubled.has(bundle.id));
    if (!mayBreak) continue;
    signal?.throwIfAborted();
    const errors = await errorsOf(bundle, after, compiler);
    const known = errors.length > 0 ? (await errorsOf(bundle, before, compiler)).map(placeOf) : [];
    const fresh = errors.filter((error) => !known.includes(placeOf(error)));
    if (runs.has(bundle) && fresh.length === 0) continue;
    const detail = after.whyUnresolved(bundle) ?? describe(fresh);
    note(bundle, 'dependent', messages.get('install.obstacle.dependent', { name: nameForCustomers(bundle) }), detail);
  }

  const [were, are] = [newestOf(installed, ran), newestOf(proposed, runs)];
  const changes = Array.from(ids, (id) => {
    const [from, to] = [were.get(id), are.get(id)];
    return { id, name: nameForCustomers((to ?? from)!), from: from?.version, to: to?.version };
  });
  const mended = [...were].filter(([id, old]) => !ran.has(old) && runs.has(are.get(id)!)).map(([id]) => id);
  return { changes, obstacles, affected, mended };
}

function runningIn({ resolved }: Analysis): Set<InstalledBundle> {
  return new Set(resolved.flatMap(({ bundle, fragments }) => [bundle, ...fragments]));
}

/** For each id, the version in use, or else the newest. */
function newestOf(
  bundles: readonly InstalledBundle[],
  running: ReadonlySet<InstalledBundle>,
): Map<string, InstalledBundle> {
  const ranked = bundles.toSorted((a, b) => Number(running.has(a)) - Number(running.has(b)) || compareBundles(b, a));
  return new Map(ranked.map((bundle) => [bundle.id, bundle]));
}

function dependentsIn({ resolved }: Analysis, ids: ReadonlySet<string>): InstalledBundle[] {
  const users = new Map<string, InstalledBundle[]>();
  for (const user of resolved) for (const { id } of providersOf(user)) addTo(users, id, user.bundle);
  const reached = new Set([...ids].flatMap((id) => users.get(id) ?? []));
  for (const { id } of reached) for (const user of users.get(id) ?? []) reached.add(user);
  return [...reached].filter(({ id }) => !ids.has(id));
}

/** The errors that `penumbra check` would report, without those of reading the bundle. */
async function errorsOf(bundle: InstalledBundle, analysis: Analysis, compiler: Compiler): Promise<Problem[]> {
  const root = bundle.files.describe('_').slice(0, -1);
  const checks = analysis.entryPointsOf(bundle).map((entry) => checkSource(compiler, analysis, bundle, entry));
  const own = analysis.problems.filter(({ file }) => file.startsWith(root));
  return [...own, ...(await Promise.all(checks)).flat()].filter(isError);
}

function whyNot(
  bundle: InstalledBundle,
  analysis: Analysis,
  bundles: readonly InstalledBundle[],
  word: Wording,
): string {
  const [name, { version }] = [nameForCustomers(bundle), bundle];
  const unmet = analysis.requirementsOf(bundle).filter((need) => !need.optional && (!need.satisfied || need.inCycle));
  const sentences = unmet.map((need) => {
    const closest = bundles.find(({ location }) => location === need.provider);
    // A package that nobody has may be one that a later version of a platform bundle adds.
    const owner = closest ?? bundles.find(({ id }) => need.kind === 'package' && need.name.startsWith(`${id}.`));
    if (owner?.descriptors.isPlatform) return messages.get('install.obstacle.application', { name });
    const lacking = (other: string): string => messages.get('install.obstacle.missing', { name, other });
    if (!closest) return word(need.name, lacking(need.name), lacking);
    return messages.get(analysis.whyUnresolved(closest) ? 'install.obstacle.stopped' : 'install.obstacle.version', {
      name,
      other: nameForCustomers(closest),
    });
  });
  return [...new Set(sentences)].join(' ') || messages.get('install.obstacle.displaced', { name, version });
}

function isError({ severity }: Problem): boolean {
  return severity === 'error';
}

function placeOf({ file, line, column, code }: Problem): string {
  return `${file}:${line}:${column} ${code}`;
}

function describe(errors: readonly Problem[]): string {
  return [...new Set(errors.map((error) => formatProblem(error)))].join('\n');
}
