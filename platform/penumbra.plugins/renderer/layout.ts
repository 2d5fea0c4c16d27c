import { Graph, layout, type Point } from '@dagrejs/dagre';

export const NODE_HEIGHT = 40;

/** All that the layout depends on: a change of state alone moves nothing. */
export interface Sizes {
  readonly widths: readonly number[];
  readonly edges: readonly (readonly [from: number, to: number, labelWidth: number])[];
}

/** Nodes and edges are in the order in which they were given. Positions are centres. */
export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly nodes: readonly Point[];
  readonly edges: readonly (Partial<Point> & { readonly path: string })[];
}

/** From left to right: each bundle, then what it requires. */
export function layOut({ widths, edges }: Sizes): Layout {
  const graph = new Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: 14, edgesep: 12, ranksep: 64, marginx: 16, marginy: 16 });
  for (const [index, width] of widths.entries()) graph.setNode(String(index), { width, height: NODE_HEIGHT });
  for (const [from, to, width] of edges)
    graph.setEdge(String(from), String(to), { width, height: width && 16, labelpos: 'c' });
  if (widths.length > 0) layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    nodes: widths.map((_, index) => graph.node(String(index))),
    edges: edges.map(([from, to]) => {
      const { points, x, y } = graph.edge(String(from), String(to));
      return { path: curveThrough(points), x, y };
    }),
  };
}

/** Rounds each corner, by curving from the middle of one stretch to the middle of the next. */
function curveThrough(points: readonly Point[]): string {
  return points
    .map(({ x, y }, index) => {
      const [previous, next] = [points[index - 1], points[index + 1]];
      if (!previous || !next) return `${previous ? 'L' : 'M'}${x} ${y}`;
      return `L${(previous.x + x) / 2} ${(previous.y + y) / 2}Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}`;
    })
    .join('');
}
