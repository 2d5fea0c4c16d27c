/** Decides which bundles resolve. */
import { addTo } from '../collections';
import type { InstalledBundle } from '../model';
import { isStrictFor, type Need, type Node } from './graph';

export type Failure =
  | { readonly kind: 'disabled' }
  | { readonly kind: 'unmet'; readonly need: Need }
  | { readonly kind: 'cycle'; readonly need: Need; readonly cycle: readonly Node[] }
  | { readonly kind: 'displaced' };

export interface Selection {
  /** In the order in which they fell, so a cause comes before its effects. */
  readonly failures: ReadonlyMap<Node, Failure>;
  /** The providers of the needs that may not form a cycle. */
  readonly strictWires: ReadonlyMap<Need, Node>;
}

/**
 * Among rival versions of a bundle, the first that can resolve wins the contest. If a winner then fails because it
 * needs the loser of another contest, it is ruled out and all contests are held again, so that an earlier version gets
 * its turn.
 */
export function select(nodes: readonly Node[], disabled: ReadonlySet<InstalledBundle>): Selection {
  const ruledOut = new Map<Node, Failure>();
  const platformIds = new Set(
    nodes.filter(({ bundle }) => bundle.descriptors.isPlatform).map(({ bundle }) => bundle.id),
  );
  for (const node of nodes) {
    const { id, descriptors } = node.bundle;
    if (disabled.has(node.bundle)) ruledOut.set(node, { kind: 'disabled' });
    else if (platformIds.has(id) && !descriptors.isPlatform) ruledOut.set(node, { kind: 'displaced' });
  }
  for (;;) {
    const failures = new Map(ruledOut);
    const strictWires = settle(nodes, failures);
    const winners = holdContests(nodes, failures);
    if (winners.size === 0) return { failures, strictWires };
    const finalWires = settle(nodes, failures);
    const fallen = [...failures].find(([node]) => winners.has(node));
    if (!fallen) return { failures, strictWires: finalWires };
    ruledOut.set(...fallen);
  }
}

/** Whether `other` cannot resolve beside `preferred`. */
export function areRivals(preferred: Node, other: Node): boolean {
  const [a, b] = [preferred.bundle, other.bundle];
  if (a.id !== b.id) return false;
  const shareHost = hostNameOf(a) !== undefined && hostNameOf(a) === hostNameOf(b);
  if (a.version === b.version || shareHost || (isSingleton(a) && isSingleton(b))) return true;
  // An update replaces even a built-in bundle that is no singleton, unless somebody needs that very version.
  return preferred.isBuiltIn !== other.isBuiltIn && other.wantedBy.every((need) => need.candidates.includes(preferred));
}

/**
 * The product's bundles that an update has replaced, and the updates that a newer product has replaced. If both
 * versions are disabled, the older one counts as superseded.
 */
export function findSuperseded(nodes: readonly Node[], failures: ReadonlyMap<Node, Failure>): Set<InstalledBundle> {
  const superseded = new Set<InstalledBundle>();
  let best: Node | undefined;
  for (const node of nodes) {
    const kind = failures.get(node)?.kind;
    if (best?.bundle.id !== node.bundle.id) best = kind === undefined || kind === 'disabled' ? node : undefined;
    else if (kind && best.isBuiltIn !== node.isBuiltIn && !best.bundle.descriptors.isPlatform)
      superseded.add(node.bundle);
  }
  return superseded;
}

function isSingleton({ descriptors }: InstalledBundle): boolean {
  return descriptors.manifest.singleton || descriptors.xmlFile !== undefined;
}

function hostNameOf({ descriptors: { manifest } }: InstalledBundle): string | undefined {
  return manifest.isFragment ? manifest.requirements[0]!.name : undefined;
}

export function isStrict({ owner, requirement }: Need): boolean {
  return isStrictFor(owner.bundle.descriptors.manifest, requirement);
}

/** Marks the loser of each contest as failed, and gives the winners that had a rival. */
function holdContests(nodes: readonly Node[], failures: Map<Node, Failure>): Set<Node> {
  const standing = new Map<string, Node[]>();
  const winners = new Set<Node>();
  for (const node of nodes) {
    if (failures.has(node)) continue;
    const winner = standing.get(node.bundle.id)?.find((other) => areRivals(other, node));
    if (winner) {
      winners.add(winner);
      failures.set(node, { kind: 'displaced' });
    } else addTo(standing, node.bundle.id, node);
  }
  return winners;
}

/** Adds to `failures` until all the remaining bundles have what they need, without a cycle. */
function settle(nodes: readonly Node[], failures: Map<Node, Failure>): Map<Need, Node> {
  for (;;) {
    dropUnmet(nodes, failures);
    const { wires, blocked } = wireStrictNeeds(nodes, failures);
    if (blocked.size === 0) return wires;
    dropCycles(blocked, failures);
  }
}

function dropUnmet(nodes: readonly Node[], failures: Map<Node, Failure>): void {
  const doubtful = nodes.flatMap(({ needs }) => needs).filter(({ requirement }) => !requirement.optional);
  for (const need of doubtful) {
    if (failures.has(need.owner) || need.candidates.some((candidate) => !failures.has(candidate))) continue;
    failures.set(need.owner, { kind: 'unmet', need });
    for (const next of need.owner.wantedBy) doubtful.push(next);
  }
}

/** Wires each bundle once its best providers are wired. A lesser provider is taken only to get out of a cycle. */
function wireStrictNeeds(
  nodes: readonly Node[],
  failures: ReadonlyMap<Node, Failure>,
): { wires: Map<Need, Node>; blocked: Map<Node, Need> } {
  const wires = new Map<Need, Node>();
  const done = new Set<Node>();
  const bestOf = (need: Need): Node => need.candidates.find((candidate) => !failures.has(candidate))!;
  const wiredOf = (need: Need): Node | undefined => need.candidates.find((candidate) => done.has(candidate));
  const blockerOf = (node: Node): Need | undefined => node.needs.find((need) => isStrict(need) && !wiredOf(need));
  const isReady = (node: Node): boolean => node.needs.every((need) => !isStrict(need) || done.has(bestOf(need)));

  const wireFrom = (queue: Node[]): void => {
    for (const node of queue) {
      if (done.has(node)) continue;
      for (const need of node.needs) if (isStrict(need)) wires.set(need, wiredOf(need)!);
      done.add(node);
      for (const { owner } of node.wantedBy)
        if (!done.has(owner) && !failures.has(owner) && isReady(owner)) queue.push(owner);
    }
  };

  let waiting = nodes.filter((node) => !failures.has(node));
  wireFrom(waiting.filter(isReady));
  for (;;) {
    waiting = waiting.filter((node) => !done.has(node));
    const way = waiting.find((node) => !blockerOf(node));
    if (!way) return { wires, blocked: new Map(waiting.map((node) => [node, blockerOf(node)!])) };
    wireFrom([way]);
  }
}

/** Each blocked bundle waits for another, so following them always ends in a cycle. */
function dropCycles(blocked: ReadonlyMap<Node, Need>, failures: Map<Node, Failure>): void {
  const seen = new Set<Node>();
  for (const start of blocked.keys()) {
    const path: Node[] = [];
    let node = start;
    for (; !seen.has(node); node = blocked.get(node)!.candidates.find((candidate) => blocked.has(candidate))!) {
      seen.add(node);
      path.push(node);
    }
    const cycle = path.includes(node) ? path.slice(path.indexOf(node)) : [];
    for (const member of cycle) failures.set(member, { kind: 'cycle', need: blocked.get(member)!, cycle });
  }
}
