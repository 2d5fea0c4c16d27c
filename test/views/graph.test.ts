import { expect, test } from 'vitest';
import { graphOf, MOST_NODES, partOf } from '../../platform/penumbra.plugins/renderer/graph';
import { layOut, NODE_HEIGHT } from '../../platform/penumbra.plugins/renderer/layout';

const bundle = (id, requires = [], state = 'active') => ({ location: id, id, state, requires }) as never;
const needs = (name, more = {}) => ({ kind: 'bundle', name, range: '2.0.0', satisfied: true, provider: name, ...more });
const missing = (name, more = {}) => needs(name, { satisfied: false, provider: undefined, ...more });

test('each edge says what is wrong with it', () => {
  const requires = [
    needs('fine'),
    needs('old', { satisfied: false }),
    needs('off', { satisfied: false }),
    needs('ring', { satisfied: false, inCycle: true }),
    missing('gone'),
    missing('extra', { optional: true }),
  ];
  const { nodes, edges } = graphOf([
    bundle('a', requires),
    bundle('fine'),
    bundle('old'),
    bundle('off', [], 'disabled'),
    bundle('ring'),
  ]);
  expect(edges.map(({ kind, fault }) => [kind, fault])).toEqual([
    ['wired', undefined],
    ['broken', 'version'],
    ['broken', 'disabled'],
    ['cycle', 'cycle'],
    ['broken', 'missing'],
    ['optional', 'missing'],
  ]);
  expect(nodes.filter((node) => !node.bundle).map(({ name }) => name)).toEqual(['gone', 'extra']);
});

test('a broken requirement is not hidden by a met one between the same bundles', () => {
  const requires = [needs('b'), needs('b.p', { kind: 'package', provider: 'b', satisfied: false }), needs('b')];
  expect(graphOf([bundle('a', requires), bundle('b')]).edges).toMatchObject([{ kind: 'broken' }]);
});

test('a part holds the wanted bundles and their direct neighbours', () => {
  const graph = graphOf([bundle('a', [needs('b')]), bundle('b', [needs('c')]), bundle('c', [needs('d')]), bundle('d')]);
  const around = (withDependents) => partOf(graph, [graph.nodes[1]], withDependents).nodes.map(({ name }) => name);
  expect([around(false), around(true)]).toEqual([
    ['b', 'c'],
    ['a', 'b', 'c'],
  ]);
});

test('of too many bundles, those in trouble are drawn and the rest are counted', () => {
  const many = Array.from({ length: 1000 }, (_, index) => bundle(`b${index}`));
  const graph = graphOf([...many, bundle('last', [missing('gone')], 'unresolved')]);
  const { nodes, edges, omitted } = partOf(graph, graph.nodes, false);
  expect([nodes.length, omitted]).toEqual([MOST_NODES, 1002 - MOST_NODES]);
  expect(edges).toMatchObject([{ from: 'last', fault: 'missing' }]);
});

test('cycles and a bundle that requires itself are laid out without overlap', () => {
  const { nodes, edges } = layOut({
    widths: [100, 100, 100],
    edges: [
      [0, 1, 30],
      [1, 0, 30],
      [2, 2, 30],
    ],
  });
  const overlap = (a, b) => a !== b && Math.abs(a.x - b.x) < 100 && Math.abs(a.y - b.y) < NODE_HEIGHT;
  expect(nodes.filter((a) => nodes.some((b) => overlap(a, b)))).toEqual([]);
  for (const { path } of edges) expect(path).toMatch(/^M[\d. LQ-]+$/);
});

test('fewer bundles are drawn when their edges are long', () => {
  const drawn = (requiresOf) => {
    const bundles = Array.from({ length: 100 }, (_, n) =>
      bundle(`b${n}`, n > 0 ? requiresOf(n).map((m) => needs(`b${m}`)) : []),
    );
    const graph = graphOf(bundles);
    return partOf(graph, graph.nodes, false).nodes.length;
  };
  expect(drawn((n) => [n >> 1, 0])).toBe(100);
  expect(drawn((n) => [n - 1, 0])).toBe(50);
});
