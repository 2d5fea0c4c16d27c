import type { BundleInfo } from 'penumbra-rcp';
import { type Fault, faultOf, isBroken } from './states';

export interface GraphNode {
  readonly key: string;
  readonly name: string;
  /** Absent for something that is required and not installed. */
  readonly bundle?: BundleInfo;
}

export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  readonly kind: 'wired' | 'optional' | 'broken' | 'cycle';
  readonly fault?: Fault;
  /** The versions that the requirement accepts. */
  readonly range: string;
}

export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

/** Laying out more takes too long, and nobody could read the picture. */
export const MOST_NODES = 120;
const MOST_COLUMNS_CROSSED = 1500;

const GRAVITY = { optional: 0, wired: 1, broken: 2, cycle: 3 };

/** Several requirements between the same two bundles make one edge, of the gravest kind among them. */
export function graphOf(bundles: readonly BundleInfo[]): Graph {
  const nodes = new Map<string, GraphNode>(
    bundles.map((bundle) => [bundle.location, { key: bundle.location, name: bundle.id, bundle }]),
  );
  const edges = new Map<string, GraphEdge>();
  for (const { location: from, requires } of bundles) {
    for (const requirement of requires) {
      const {
        name,
        range,
        optional,
        inCycle,
        provider: to = `missing ${requirement.kind === 'package'} ${name}`,
      } = requirement;
      if (to === from && !inCycle) continue;
      if (!nodes.has(to)) nodes.set(to, { key: to, name });
      const fault = faultOf(requirement, nodes.get(to)?.bundle);
      const kind = inCycle ? 'cycle' : optional ? 'optional' : fault ? 'broken' : 'wired';
      const known = edges.get(`${from}\n${to}`);
      if (!known || GRAVITY[kind] > GRAVITY[known.kind]) edges.set(`${from}\n${to}`, { from, to, kind, fault, range });
    }
  }
  return { nodes: [...nodes.values()], edges: [...edges.values()] };
}

/**
 * The wanted nodes with what they require and, if asked, with what requires them. Past the limits, those in trouble
 * are kept first; `omitted` counts the rest.
 */
export function partOf(
  { nodes, edges }: Graph,
  wanted: readonly GraphNode[],
  withDependents: boolean,
): Graph & { omitted: number } {
  const core = new Set(wanted.map(({ key }) => key));
  const touching = edges.filter(({ from, to }) => core.has(from) || (withDependents && core.has(to)));
  const ends = (some: readonly GraphEdge[]): string[] => some.flatMap(({ from, to }) => [from, to]);
  const candidates = new Set([
    ...ends(touching.filter(({ kind }) => kind === 'broken' || kind === 'cycle')),
    ...wanted.filter(({ bundle }) => bundle && isBroken(bundle.state)).map(({ key }) => key),
    ...core,
    ...ends(touching),
  ]);

  const among = (keys: Set<string>): GraphEdge[] => edges.filter(({ from, to }) => keys.has(from) && keys.has(to));
  let kept = new Set([...candidates].slice(0, MOST_NODES));
  while (columnsCrossed(among(kept)) > MOST_COLUMNS_CROSSED) kept = new Set([...kept].slice(0, -5));
  return { nodes: nodes.filter(({ key }) => kept.has(key)), edges: among(kept), omitted: candidates.size - kept.size };
}

/** What the layout costs: it makes room for an edge in every column between its ends. */
function columnsCrossed(edges: readonly GraphEdge[]): number {
  const depths = new Map<string, number>();
  const depthOf = (key: string): number => {
    if (!depths.has(key)) {
      // Set first, so that a cycle ends here.
      depths.set(key, 0);
      depths.set(key, Math.max(0, ...edges.filter(({ from }) => from === key).map(({ to }) => depthOf(to) + 1)));
    }
    return depths.get(key)!;
  };
  return edges.reduce((sum, { from, to }) => sum + Math.abs(depthOf(from) - depthOf(to)), 0);
}
