import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Area, isWorkspace, viewsOf } from '../../src/protocol/layout';
import { insert, placeOf, type Relationship, remove, tidy } from '../../src/renderer/model/layout/arrange';
import { fromGrid, toGrid } from '../../src/renderer/window/dock/grid';

const SEEDED = { seed: 20, numRuns: 300 };

const beside = (relative: string, relationship: Relationship, ratio = 0.25) => ({
  relatives: [relative],
  relationship,
  ratio,
});

/** Each view's rectangle in a window of 1 by 1, as [x, y, width, height]. */
function rectangles(area: Area | undefined, box = [0, 0, 1, 1]): Record<string, number[]> {
  if (!area) return {};
  if ('views' in area) return Object.fromEntries(area.views.map((view) => [view, box]));
  const axis = area.direction === 'row' ? 0 : 1;
  let start = box[axis]!;
  const parts = area.areas.map((child) => {
    const length = child.size * box[axis + 2]!;
    const inner = box.with(axis, start).with(axis + 2, length);
    start += length;
    return rectangles(child, inner);
  });
  return Object.assign({}, ...parts);
}

function expectSamePicture(actual: Area | undefined, expected: Area | undefined) {
  const near = Object.entries(rectangles(expected)).map(([view, box]) => [view, box.map((n) => expect.closeTo(n, 6))]);
  expect(rectangles(actual)).toEqual(Object.fromEntries(near));
  expect(viewsOf(actual)).toEqual(viewsOf(expected));
}

const trees = fc
  .array(
    fc.tuple(
      fc.nat(8),
      fc.constantFrom<Relationship>('stack', 'left', 'right', 'top', 'bottom'),
      fc.integer({ min: 5, max: 95 }),
    ),
    { minLength: 1, maxLength: 9 },
  )
  .map((steps) =>
    steps.reduce<Area | undefined>(
      (root, [relative, side, percent], index) =>
        insert(root, `v${index}`, beside(`v${relative}`, side, percent / 100)),
      undefined,
    ),
  );

test('a view takes its share of its relative, and no other view moves', () => {
  let root = insert(undefined, 'a', beside('', 'stack'));
  root = insert(root, 'b', beside('a', 'right', 0.5));
  root = insert(root, 'c', beside('b', 'top'));
  root = insert(root, 'd', beside('a', 'left'));
  expect(rectangles(root)).toEqual({
    d: [0, 0, 0.125, 1],
    a: [0.125, 0, 0.375, 1],
    c: [0.5, 0, 0.5, 0.25],
    b: [0.5, 0.25, 0.5, 0.75],
  });
});

test('the largest stack stands in for a relative that is not open', () => {
  const root = insert(insert(undefined, 'large', beside('', 'stack')), 'small', beside('large', 'left'));
  const { large, added } = rectangles(insert(root, 'added', beside('absent', 'stack')));
  expect(added).toEqual(large);
});

test('a closed view reopens exactly where it was', () => {
  fc.assert(
    fc.property(trees, fc.nat(), (root, pick) => {
      const view = viewsOf(root)[pick % viewsOf(root).length]!;
      const reopened = insert(remove(root, view), view, placeOf(root, view)!);
      expectSamePicture(reopened, root);
    }),
    SEEDED,
  );
});

test("any layout can be stored, and survives the trip through the docking library's format", () => {
  fc.assert(
    fc.property(trees, (root) => {
      const layout = { root, maximised: false, names: {}, met: [] };
      expect(isWorkspace({ layouts: { any: layout }, introduced: false })).toBe(true);
      expectSamePicture(fromGrid(toGrid(layout, { width: 1280, height: 720 })), root);
    }),
    SEEDED,
  );
});

test('empty stacks, lone areas and a front view that is not there are tidied away', () => {
  const empty = { size: 1, views: [], front: 'gone' };
  const lone = { size: 3, direction: 'column', areas: [{ size: 7, views: ['a'], front: 'gone' }] } as const;
  expect(tidy({ size: 1, direction: 'row', areas: [empty, lone] })).toEqual({ size: 1, views: ['a'], front: 'a' });
});

test.each([
  ['a view that is open twice', { size: 1, views: ['a', 'a'], front: 'a' }],
  ['an area without a size', { size: 0, views: ['a'], front: 'a' }],
  ['a split with views of its own', { size: 1, direction: 'row', areas: [], views: 5 }],
  ['a null', null],
])('a layout with %s is refused', (_what, root) => {
  const layouts = { any: { root, maximised: false, names: {}, met: [] } };
  expect(isWorkspace({ layouts, introduced: false })).toBe(false);
});
