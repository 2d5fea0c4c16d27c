import { clip } from 'penumbra.widgets.internal';
import { messages } from 'penumbra-rcp';
import { type CSSProperties, type ReactNode, useId, useMemo, useState } from 'react';
import { bundleChoice } from './choice';
import type { Graph, GraphNode } from './graph';
import { layOut, NODE_HEIGHT, type Sizes } from './layout';
import { describeFault, StateIcon } from './links';
import { isBroken } from './states';

export const EDGE_KINDS = ['wired', 'optional', 'broken', 'cycle'] as const;

/** An upper bound for a character of the monospaced font at 12 pixels. */
const CHARACTER_WIDTH = 7.3;
const LONGEST_NAME = 48;

/** Edges are drawn in SVG, and nodes are buttons on top. `zoom` is told the natural size of the picture. */
export function Picture({ graph, zoom }: { graph: Graph; zoom: (width: number, height: number) => number }): ReactNode {
  const { nodes, edges } = graph;
  const id = useId();
  const [current, setCurrent] = useState<string>();
  const indexes = new Map(nodes.map(({ key }, index) => [key, index]));
  const widths = nodes.map(({ name }) =>
    Math.max(190, Math.ceil(clip(name, LONGEST_NAME).length * CHARACTER_WIDTH) + 42),
  );
  const sizes = JSON.stringify({
    widths,
    edges: edges.map(({ from, to, fault, range }) => [
      indexes.get(from),
      indexes.get(to),
      fault ? describeFault(fault, range).length * CHARACTER_WIDTH : 0,
    ]),
  });
  const { width, height, ...placed } = useMemo(() => layOut(JSON.parse(sizes) as Sizes), [sizes]);

  return (
    <div className="graph-picture" style={{ width, height, zoom: zoom(width, height) }}>
      <svg width={width} height={height} aria-hidden>
        {EDGE_KINDS.map((kind) => (
          <marker
            key={kind}
            id={id + kind}
            data-kind={kind}
            viewBox="0 0 8 8"
            refX="8"
            refY="4"
            markerWidth="8"
            markerHeight="8"
            markerUnits="userSpaceOnUse"
            orient="auto"
          >
            <path d="M0 0L8 4L0 8z" />
          </marker>
        ))}
        {edges.map(({ from, to, kind, fault, range }, index) => (
          <g key={index} className="graph-edge" data-kind={kind} data-current={current === from || current === to}>
            <path d={placed.edges[index]!.path} markerEnd={`url(#${id}${kind})`} />
            {fault && (
              <text x={placed.edges[index]!.x} y={placed.edges[index]!.y}>
                {describeFault(fault, range)}
              </text>
            )}
          </g>
        ))}
      </svg>
      {nodes.map((node, index) => {
        const { key, name, bundle } = node;
        const { x, y } = placed.nodes[index]!;
        const place: CSSProperties = {
          left: x - widths[index]! / 2,
          top: y - NODE_HEIGHT / 2,
          width: widths[index],
          height: NODE_HEIGHT,
        };
        const text = (
          <span>
            <span className="pn-mono">{clip(name, LONGEST_NAME)}</span>
            <small>
              {bundle ? `${bundle.version} ${messages.get(`state.${bundle.state}`)}` : messages.get('graph.absent')}
            </small>
          </span>
        );
        return bundle ? (
          <button
            key={key}
            type="button"
            className="graph-node"
            style={place}
            title={describe(node, graph)}
            data-broken={isBroken(bundle.state)}
            onClick={() => bundleChoice.show(bundle.location)}
            onFocus={() => setCurrent(key)}
            onBlur={() => setCurrent(undefined)}
            onPointerEnter={() => setCurrent(key)}
            onPointerLeave={() => setCurrent(undefined)}
          >
            <StateIcon state={bundle.state} />
            {text}
          </button>
        ) : (
          <div key={key} className="graph-node graph-missing" style={place}>
            {text}
          </div>
        );
      })}
    </div>
  );
}

/** A node's edges in words, for those who do not see the picture. */
function describe({ key, name }: GraphNode, { nodes, edges }: Graph): string {
  const required = edges
    .filter(({ from }) => from === key)
    .map(
      ({ to, fault, range }) =>
        `${nodes.find((node) => node.key === to)?.name}${fault ? ` (${describeFault(fault, range)})` : ''}`,
    );
  return required.length > 0
    ? messages.get('graph.requires', { name, required: required.join(', ') })
    : messages.get('graph.requiresNothing', { name });
}
