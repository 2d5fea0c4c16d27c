/** Chooses which versions to install. These are pure functions. */
import { compareText } from '../../util/text';
import { addTo } from '../collections';
import type { Capability, Manifest, Requirement } from '../descriptors/manifest';
import { compareVersions } from '../descriptors/version';
import { isStrictFor, mismatchWith } from '../resolver/graph';
import { type Clause, type Formula, Solver } from './solver';

/** Far above what real catalogues need, and used up in about a second. */
const SEARCH_STEPS = 50_000_000;

export interface Candidate {
  /** As the user knows it. */
  readonly name: string;
  readonly manifest: Manifest;
  /** Whether it lies in the platform's folder. */
  readonly isPlatform?: boolean;
}

export interface Stock<Release extends Candidate> {
  /** A bundle that resolves now has to resolve afterwards too. */
  readonly installed: readonly (Candidate & { readonly resolves: boolean })[];
  /** What may be fetched. A release that is no newer than the installed version is never chosen. */
  readonly releases: readonly Release[];
}

export interface Wishes {
  /** Ids that have to end up installed, in a newer version if there is one. */
  readonly install?: readonly string[];
  /** Ids that get a newer version if one fits. */
  readonly update?: readonly string[];
}

/** One version's mandatory requirement. */
export interface Demand {
  readonly owner: Candidate;
  readonly requirement: Requirement;
  /** All that there is under the required name, and the part of that which matches. */
  readonly offers: readonly Offer[];
  readonly matches: readonly number[];
}

export type Conflict =
  | { readonly kind: 'unknown'; readonly id: string }
  | { readonly kind: 'unmet'; readonly demand: Demand }
  | { readonly kind: 'clash'; readonly demands: readonly [Demand, Demand] }
  | { readonly kind: 'cycle'; readonly members: readonly Candidate[] }
  | { readonly kind: 'limit' };

export type Choice<Release> = { readonly kind: 'chosen'; readonly releases: readonly Release[] } | Conflict;

export interface Offer {
  readonly option: Option;
  readonly capability: Capability;
}

interface Option {
  readonly number: number;
  readonly candidate: Candidate;
  /**
   * All the versions of this bundle, of which only one can be chosen: the installed version first, then the rest,
   * newest first.
   */
  readonly slot: readonly Option[];
  readonly isInstalled: boolean;
  demands: readonly Demand[];
}

type Origin = Demand | Extract<Conflict, { kind: 'cycle' }>;

/**
 * The releases to fetch. The aims, most important first, are: the newest versions of the wished ids, in their order;
 * every other installed bundle left as it is; and the newest versions of the dependencies that have to come along.
 */
export function chooseVersions<Release extends Candidate>(stock: Stock<Release>, wishes: Wishes): Choice<Release> {
  const { install = [], update = [] } = wishes;
  const model = new Model(stock);
  const unknown = install.find((id) => !model.slots.has(id));
  if (unknown !== undefined) return { kind: 'unknown', id: unknown };
  const newer = (id: string): Option[] => (model.slots.get(id) ?? []).filter(({ isInstalled }) => !isInstalled);
  const wanted = install.map((id) => (newer(id).length > 0 ? newer(id) : model.slots.get(id)!));
  const formula = model.toFormula(wanted, update.map(newer));

  for (const budget = { steps: SEARCH_STEPS }; ; budget.steps -= formula.clauses.length) {
    const outcome = new Solver(formula, budget).solve();
    if (outcome.kind === 'exhausted') return { kind: 'limit' };
    if (outcome.kind === 'conflict') return conflictAmong(outcome.origins);
    const taken = outcome.taken.map((number) => model.options[number - 1]!);
    const cycle = findCycle(taken);
    const fetched = taken.filter(({ isInstalled }) => !isInstalled);
    if (!cycle) return { kind: 'chosen', releases: fetched.map(({ candidate }) => candidate as Release) };
    const origin = { kind: 'cycle', members: cycle.map(({ candidate }) => candidate) } as const;
    formula.clauses.push({ literals: cycle.map(({ number }) => -number), origin });
  }
}

/**
 * For a whole catalogue at once, and without any search: which releases cannot be installed, whatever else is chosen.
 * A release that passes may still turn out to conflict in `chooseVersions`.
 */
export function findUnfit<Release extends Candidate>(stock: Stock<Release>): Map<Release, () => Conflict> {
  const model = new Model(stock);
  const solver = new Solver(model.toFormula([], [...model.slots.values()]), { steps: SEARCH_STEPS });
  const unfit = model.options.filter(({ number, isInstalled }) => !isInstalled && solver.isRuledOut(number));
  return new Map(
    unfit.map(({ number, candidate }) => [candidate as Release, () => conflictAmong(solver.whyRuledOut(number)!)]),
  );
}

/** The stock as numbered options. */
class Model {
  readonly options: Option[] = [];
  readonly slots = new Map<string, Option[]>();
  /** The slots that may not become empty. */
  private readonly occupied: Option[][] = [];
  private readonly bundles = new Map<string, Offer[]>();
  private readonly packages = new Map<string, Offer[]>();

  constructor({ installed, releases }: Stock<Candidate>) {
    const newestFirst = ({ manifest: a }: Candidate, { manifest: b }: Candidate): number =>
      compareText(a.id, b.id) || compareVersions(b.version, a.version);
    for (const bundle of installed.toSorted((a, b) => Number(b.resolves) - Number(a.resolves) || newestFirst(a, b))) {
      // An older version that runs beside the newest is in a slot of its own, and so stays.
      const slot: Option[] = [];
      if (!this.slots.has(bundle.manifest.id)) this.slots.set(bundle.manifest.id, slot);
      else if (!bundle.resolves) continue;
      this.add(bundle, slot, true);
      if (bundle.resolves) this.occupied.push(slot);
    }
    const byId = new Map<string, Candidate[]>();
    for (const release of releases) addTo(byId, release.manifest.id, release);
    for (const [id, versions] of byId) {
      const slot = this.slots.get(id) ?? [];
      const current = slot[0]?.candidate;
      this.slots.set(id, slot);
      for (const release of versions.sort(newestFirst)) {
        if (!current || newestFirst(release, current) < 0) this.add(release, slot, false);
      }
    }
  }

  /** Only what the goals can lead to is looked at. */
  toFormula(required: Option[][], preferred: Option[][]): Formula<Origin> & { clauses: Clause<Origin>[] } {
    const numbersOf = (goal: Option[]): number[] => goal.map(({ number }) => number);
    const goals = [...required, ...preferred, ...this.occupied];
    const clauses = [...required, ...this.occupied].map((goal): Clause<Origin> => ({ literals: numbersOf(goal) }));
    const reached = new Set(goals.flat().map(({ slot }) => slot));
    for (const slot of reached) {
      for (const option of slot) {
        option.demands = this.demandsOf(option);
        for (const demand of option.demands) {
          clauses.push({ literals: [-option.number, ...demand.matches], origin: demand });
          for (const number of demand.matches) reached.add(this.options[number - 1]!.slot);
        }
      }
    }
    return {
      options: this.options.length,
      clauses,
      goals: goals.map(numbersOf),
      goalsOf: (number) => this.options[number - 1]!.demands.map(({ matches }) => matches),
      exclusionsOf: (number, exclude) => this.excludeFor(this.options[number - 1]!, exclude),
    };
  }

  private add(candidate: Candidate, slot: Option[], isInstalled: boolean): void {
    const option = { number: this.options.length + 1, candidate, slot, isInstalled, demands: [] };
    const { id, capability, exports } = candidate.manifest;
    this.options.push(option);
    slot.push(option);
    addTo(this.bundles, id, { option, capability });
    for (const exported of exports) addTo(this.packages, exported.name, { option, capability: exported });
  }

  private demandsOf(option: Option): Demand[] {
    const demands: Demand[] = [];
    for (const requirement of option.candidate.manifest.requirements) {
      if (requirement.optional) continue;
      const offers = (requirement.kind === 'package' ? this.packages : this.bundles).get(requirement.name) ?? [];
      const matches: number[] = [];
      for (const { option: other, capability } of offers) {
        const isRival = other.slot === option.slot && other !== option;
        if (isRival || mismatchWith(requirement, other.candidate, capability)) continue;
        if (matches.at(-1) !== other.number) matches.push(other.number);
      }
      if (!matches.includes(option.number)) demands.push({ owner: option.candidate, requirement, offers, matches });
    }
    return demands;
  }

  /** A version excludes its rivals. A demand that only one bundle can meet excludes that bundle's other versions. */
  private excludeFor(option: Option, exclude: (other: number, origin?: Origin) => void): void {
    for (const rival of option.slot) if (rival !== option) exclude(rival.number);
    for (const demand of option.demands) {
      const slotOf = (number: number): readonly Option[] => this.options[number - 1]!.slot;
      const [first] = demand.matches;
      if (first === undefined || demand.matches.some((number) => slotOf(number) !== slotOf(first))) continue;
      const matches = new Set(demand.matches);
      for (const { number } of slotOf(first)) if (!matches.has(number)) exclude(number, demand);
    }
  }
}

/** Bundles that require each other in a circle do not resolve, although each requirement is met. */
function findCycle(taken: readonly Option[]): Option[] | undefined {
  const byNumber = new Map(taken.map((option) => [option.number, option]));
  const providersOf = ({ candidate, demands }: Option): Option[] =>
    demands.flatMap(({ requirement, matches }) => {
      const providers = matches.flatMap((number) => byNumber.get(number) ?? []);
      return isStrictFor(candidate.manifest, requirement) && providers.length === 1 ? providers : [];
    });
  const visited = new Map<Option, 'on the path' | 'done'>();
  const path: { option: Option; rest: Option[] }[] = [];
  for (const pending = [...taken]; path.length > 0 || pending.length > 0;) {
    const next = (path.at(-1)?.rest ?? pending).pop();
    if (!next) visited.set(path.pop()!.option, 'done');
    else if (visited.get(next) === 'on the path') {
      const options = path.map(({ option }) => option);
      return options.slice(options.indexOf(next));
    } else if (!visited.has(next)) {
      visited.set(next, 'on the path');
      path.push({ option: next, rest: providersOf(next) });
    }
  }
  return undefined;
}

/**
 * Of all the constraints that have a part in a conflict, picks those that tell the user most. Newer versions come
 * first.
 */
function conflictAmong(origins: readonly Origin[]): Conflict {
  const demands = origins
    .filter((origin) => 'owner' in origin)
    .sort((a, b) => compareVersions(b.owner.manifest.version, a.owner.manifest.version));
  const byName = new Map<string, Demand[]>();
  for (const demand of demands) if (demand.matches.length > 0) addTo(byName, demand.requirement.name, demand);
  for (const group of byName.values()) {
    for (const first of group) {
      const clashes = ({ owner, matches }: Demand): boolean =>
        owner.manifest.id !== first.owner.manifest.id && !matches.some((number) => first.matches.includes(number));
      const second = group.find(clashes);
      if (second) return { kind: 'clash', demands: [first, second] };
    }
  }
  const unmet = demands.find(({ matches }) => matches.length === 0);
  if (unmet) return { kind: 'unmet', demand: unmet };
  const cycle = origins.find((origin) => 'members' in origin);
  if (cycle) return cycle;
  const [first, ...others] = demands as [Demand, ...Demand[]];
  const second = others.find(({ owner }) => owner.manifest.id !== first.owner.manifest.id) ?? others[0];
  return second ? { kind: 'clash', demands: [first, second] } : { kind: 'unmet', demand: first };
}
