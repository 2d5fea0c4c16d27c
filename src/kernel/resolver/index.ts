import type { Problem, RequirementInfo } from '../../api';
import { addTo } from '../collections';
import type { Requirement } from '../descriptors/manifest';
import { formatRange } from '../descriptors/version';
import type { InstalledBundle } from '../model';
import { Explainer } from './explain';
import { buildGraph, type Need, type Node } from './graph';
import { findSuperseded, isStrict, select } from './select';

/** A resolved bundle that is not a fragment. */
export interface Wiring {
  readonly bundle: InstalledBundle;
  readonly fragments: readonly InstalledBundle[];
  /** With its fragments' requirements. A package of a fragment is provided by its host. */
  readonly wires: readonly { readonly requirement: Requirement; readonly provider: InstalledBundle }[];
}

export interface Resolution {
  /** Dependencies first, otherwise by id. */
  readonly wirings: ReadonlyMap<InstalledBundle, Wiring>;
  readonly problems: readonly Problem[];
  whyUnresolved(bundle: InstalledBundle): string | undefined;
  isSuperseded(bundle: InstalledBundle): boolean;
  requirementsOf(bundle: InstalledBundle): RequirementInfo[];
}

/** The result depends on the set of bundles alone. */
export function resolveBundles(
  bundles: readonly InstalledBundle[],
  disabled: ReadonlySet<InstalledBundle>,
  isBuiltIn?: (location: string) => boolean,
): Resolution {
  const nodes = buildGraph(bundles, isBuiltIn);
  const nodeOf = new Map(nodes.map((node) => [node.bundle, node]));
  const { failures, strictWires } = select(nodes, disabled);
  const explainer = new Explainer(nodes, failures);
  const providerOf = (need: Need): Node | undefined =>
    strictWires.get(need) ?? need.candidates.find((node) => !failures.has(node));
  const hostOf = (node: Node): Node =>
    node.bundle.descriptors.manifest.isFragment ? providerOf(node.needs[0]!)! : node;

  const superseded = findSuperseded(nodes, failures);
  const members = new Map<Node, Node[]>();
  const resolved = nodes.filter((node) => !failures.has(node));
  for (const node of resolved) if (hostOf(node) === node) members.set(node, [node]);
  for (const node of resolved) if (hostOf(node) !== node) addTo(members, hostOf(node), node);

  const edges = new Map<Node, Edge[]>();
  for (const [host, group] of members) {
    const own: Edge[] = [];
    for (const need of group.flatMap(({ needs }) => needs)) {
      const provider = providerOf(need);
      if (provider && hostOf(provider) !== host) own.push({ need, to: hostOf(provider) });
    }
    edges.set(host, own);
  }
  const wiringOf = (host: Node): Wiring => ({
    bundle: host.bundle,
    fragments: members
      .get(host)!
      .slice(1)
      .map(({ bundle }) => bundle),
    wires: edges.get(host)!.map(({ need, to }) => ({ requirement: need.requirement, provider: to.bundle })),
  });

  return {
    wirings: new Map(inStartOrder(edges).map((host) => [host.bundle, wiringOf(host)])),
    problems: nodes.flatMap((node) => (superseded.has(node.bundle) ? [] : explainer.problemsOf(node))),
    isSuperseded: (bundle) => superseded.has(bundle),
    whyUnresolved(bundle) {
      const node = nodeOf.get(bundle);
      return node && failures.has(node) ? explainer.explain(node).message : undefined;
    },
    requirementsOf: (bundle) =>
      (nodeOf.get(bundle)?.needs ?? []).map((need) => {
        const { kind, name, range, optional } = need.requirement;
        const failure = failures.get(need.owner);
        const provider = providerOf(need);
        const closest = provider ?? need.candidates[0] ?? need.offers[0]?.node;
        const inCycle = failure?.kind === 'cycle' && failure.need === need;
        return {
          kind,
          name,
          range: formatRange(range),
          optional,
          satisfied: provider !== undefined,
          provider: closest?.bundle.location,
          inCycle,
        };
      }),
  };
}

interface Edge {
  readonly need: Need;
  readonly to: Node;
}

/**
 * The first pass orders the bundles by all edges. Where the edges form a cycle, the second pass makes sure that at
 * least the strict edges are respected.
 */
function inStartOrder(edges: ReadonlyMap<Node, readonly Edge[]>): Node[] {
  return postOrder(
    postOrder([...edges.keys()], edges, () => true),
    edges,
    isStrict,
  );
}

/** Without recursion, since a chain may be as long as there are bundles. */
function postOrder(
  nodes: readonly Node[],
  edges: ReadonlyMap<Node, readonly Edge[]>,
  counts: (need: Need) => boolean,
): Node[] {
  const order: Node[] = [];
  const seen = new Set<Node>();
  const stack: { node: Node; next: number }[] = [];
  const enter = (node: Node): void => {
    if (!seen.has(node)) stack.push({ node, next: 0 });
    seen.add(node);
  };
  for (const start of nodes) {
    enter(start);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const edge = edges.get(top.node)![top.next++];
      if (!edge) order.push(stack.pop()!.node);
      else if (counts(edge.need)) enter(edge.to);
    }
  }
  return order;
}
