import { isDeepStrictEqual } from 'node:util';
import type { Problem } from '../../api';
import type { Contribution, ExtensionData } from '../../protocol/contribution';
import { once } from '../../util/once';
import { addTo, Memo } from '../collections';
import type { Analysis, EntryPoint, InstalledBundle, ResolvedBundle } from '../model';
import { type Resolution, resolveBundles, type Wiring } from '../resolver';
import { compareBundles, platformFirst } from '../resolver/graph';
import { describeSchema } from '../schema/describe';
import { Checker } from './checker';
import { type Accepted, checkCommands } from './commands';
import { declarationsOf, type DeclaredExtension } from './declarations';
import { packsIn } from './languages';
import { exportsOf, findPackage } from './packages';
import { Points } from './points';
import { checkProducts } from './product';
import { References } from './references';
import { findClass } from './sources';

export interface AnalysisOptions {
  /** Leaves out the search for classes, packages and resources. */
  readonly descriptorsOnly?: boolean;
  /** Bundles that are switched off. They stay unresolved, with no problem of their own. */
  readonly disabled?: Iterable<InstalledBundle>;
  /** Says which bundles are the product's own. Of a built-in bundle and an installed one, the newer is used. */
  readonly isBuiltIn?: (location: string) => boolean;
  /**
   * The result of an earlier check. With it, the bundles are checked only when a caller asks for something that the
   * verdict does not hold.
   */
  readonly verdict?: Verdict;
}

/** The result of an earlier check of exactly these bundles. */
export interface Verdict {
  readonly problems: readonly Problem[];
  contributionOf(location: string): Contribution;
}

interface Checked {
  readonly points: Points;
  readonly shares: ReadonlyMap<Wiring, Pick<ResolvedBundle, 'declared' | 'contribution'>>;
  readonly entryPoints: ReadonlyMap<InstalledBundle, EntryPoint[]>;
  readonly problems: readonly Problem[];
}

const contributions = new Memo<InstalledBundle, Contribution>();

/** Resolves and validates a set of bundles. Work on a bundle that an earlier call has seen is not repeated. */
export function analyze(
  bundles: readonly InstalledBundle[],
  { descriptorsOnly = false, disabled, verdict, isBuiltIn }: AnalysisOptions = {},
): Analysis {
  const resolution = resolveBundles(bundles, new Set(disabled), isBuiltIn);
  const { wirings } = resolution;
  const checked = once(() => check(bundles, resolution, descriptorsOnly));

  const earlier = new Set<InstalledBundle>();
  const resolved = Array.from(wirings.values(), (wiring): ResolvedBundle => {
    const providers = [...new Set(wiring.wires.map(({ provider }) => provider))];
    earlier.add(wiring.bundle);
    return {
      bundle: wiring.bundle,
      fragments: wiring.fragments,
      dependencies: providers.filter((provider) => earlier.has(provider)),
      laterDependencies: providers.filter((provider) => !earlier.has(provider)),
      contribution: verdict?.contributionOf(wiring.bundle.location) ?? checked().shares.get(wiring)!.contribution,
      get declared(): Contribution {
        return checked().shares.get(wiring)!.declared;
      },
    };
  });

  const wiringOf = (bundle: InstalledBundle): Wiring => wirings.get(bundle) ?? { bundle, fragments: [], wires: [] };
  return {
    resolved,
    problems: (verdict ?? checked()).problems,
    whyUnresolved: resolution.whyUnresolved,
    isSuperseded: resolution.isSuperseded,
    requirementsOf: resolution.requirementsOf,
    exportsOf: (bundle) => exportsOf(wiringOf(bundle)),
    schemaOf: (point) => checked().points.schemaOf(point),
    describeSchema(point) {
      const schema = checked().points.schemaOf(point);
      return schema && describeSchema(schema);
    },
    entryPointsOf: (bundle) => checked().entryPoints.get(bundle) ?? [],
    findClass: (bundle, className) => findClass(wiringOf(bundle), className),
    findPackage: (importer, name, side) => findPackage(wirings, wiringOf(importer), name, side),
  };
}

/** Translates what the resolved bundles declare, and checks it against the schemas and against each other. */
function check(bundles: readonly InstalledBundle[], resolution: Resolution, descriptorsOnly: boolean): Checked {
  const { wirings } = resolution;
  // Where two bundles claim one id, the earlier in this order keeps it.
  const ranked = [...wirings.values()].sort(
    (a, b) => platformFirst(a.bundle, b.bundle) || compareBundles(a.bundle, b.bundle),
  );
  const named = new Map<string, InstalledBundle>();
  for (const bundle of [
    ...ranked.map((wiring) => wiring.bundle),
    ...bundles.filter((one) => !wirings.has(one)).sort(compareBundles),
  ]) {
    if (!named.has(bundle.id)) named.set(bundle.id, bundle);
  }

  const packs = ranked.flatMap(({ bundle }) => packsIn(bundle));
  const declarations = ranked.map((wiring) => declarationsOf(wiring, packs));
  const points = new Points(
    declarations.flatMap((declared) => declared.points),
    named,
    resolution,
  );
  const attached = new Map<string, DeclaredExtension[]>();
  for (const { extensions } of declarations)
    for (const extension of extensions) addTo(attached, extension.data.point, extension);
  const checker = new Checker(
    points,
    new References(wirings, named, (point) => attached.get(point) ?? []),
    descriptorsOnly,
  );

  const accepted: Accepted[] = [];
  const accept = (extension: DeclaredExtension): ExtensionData | [] => {
    const data = checker.checkExtension(extension);
    if (data) accepted.push({ author: extension.author, host: extension.host, data });
    return data ?? [];
  };
  const shares = new Map<Wiring, Pick<ResolvedBundle, 'declared' | 'contribution'>>();
  for (const [index, wiring] of ranked.entries()) {
    const { points: own, extensions, texts } = declarations[index]!;
    const kept = own.filter((point) => points.get(point.data.id) === point).map(({ data }) => data);
    checker.checkManifests(wiring);
    shares.set(wiring, {
      declared: { points: kept, extensions: extensions.map(({ data }) => data) },
      contribution: stableContribution(wiring.bundle, {
        points: kept,
        extensions: extensions.flatMap(accept),
        ...texts,
      }),
    });
  }

  return {
    points,
    shares,
    entryPoints: checker.entryPoints,
    problems: withoutRepeats([
      ...resolution.problems,
      ...points.problems,
      ...checker.problems,
      ...checkCommands(accepted, named),
      ...checkProducts(accepted),
    ]),
  };
}

/** The same object as last time if the content is the same, even after a schema has been read again. */
function stableContribution(bundle: InstalledBundle, next: Contribution): Contribution {
  return contributions.get(bundle, [...next.points, ...next.extensions, next.name, next.messages], (previous) =>
    previous && isDeepStrictEqual(previous, next) ? previous : next,
  );
}

/** A schema that several points include is reported once. */
export function withoutRepeats(problems: readonly Problem[]): Problem[] {
  return [...new Map(problems.map((one) => [`${one.file}:${one.line}:${one.column} ${one.message}`, one])).values()];
}
