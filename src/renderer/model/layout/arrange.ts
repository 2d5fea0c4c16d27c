/** Pure changes to a tree of stacks and splits. */
import { type Area, type Split, type Stack, stacksOf, viewsOf } from '../../../protocol/layout';

export type Side = 'left' | 'right' | 'top' | 'bottom';
export type Relationship = Side | 'stack';

/** Its edges, as shares of the window. */
type Box = Readonly<Record<Side, number>>;

/** How far beyond a stack's edge its neighbour is looked for, as a share of the window. */
const REACH = 0.004;

export interface Placement {
  /**
   * The view opens next to the smallest area that holds all the open views of this list. If none is open, the largest
   * stack is used.
   */
  readonly relatives: readonly string[];
  readonly relationship: Relationship;
  /** Its share of that area, on a side. */
  readonly ratio: number;
  /** Its position among the tabs, or among the areas that lie side by side there. Without it, at the edge. */
  readonly index?: number;
}

/** Adds a view that is not open yet. In a stack, it stays behind the front one. */
export function insert(root: Area | undefined, view: string, placement: Placement): Area | undefined {
  const alone: Stack = { size: 1, views: [view], front: view };
  if (!root) return alone;
  const { relationship, ratio, index } = placement;
  const relatives = viewsOf(root).filter((open) => placement.relatives.includes(open));
  const tree = gather(root, relatives);
  const target = relatives.length > 0 ? enclosing(tree, relatives) : largest(tree).stack;
  if (relationship === 'stack') {
    const { stack } = largest(target);
    const views = stack.views.toSpliced(index ?? stack.views.length, 0, view);
    return tidy(replace(tree, stack, { ...stack, views }));
  }
  const direction = directionOf(relationship);
  const others = dissolve({ ...target, size: 1 - ratio }, direction);
  const position = index ?? (relationship === 'left' || relationship === 'top' ? 0 : others.length);
  const areas = others.toSpliced(position, 0, { ...alone, size: ratio });
  return tidy(replace(tree, target, { size: target.size, direction, areas }));
}

export function remove(root: Area | undefined, view: string): Area | undefined {
  return changeStack(root, view, (stack) => ({ ...stack, views: stack.views.filter((other) => other !== view) }));
}

export function bringToFront(root: Area | undefined, view: string): Area | undefined {
  return changeStack(root, view, (stack) => ({ ...stack, front: view }));
}

/** Where an open view is, such that `insert` puts it back there after it was removed. */
export function placeOf(area: Area | undefined, view: string): Placement | undefined {
  if (!area || !viewsOf(area).includes(view)) return undefined;
  if ('views' in area) {
    const relatives = area.views.filter((other) => other !== view);
    return { relatives, relationship: 'stack', ratio: 1, index: area.views.indexOf(view) };
  }
  const own = area.areas.find((child) => viewsOf(child).includes(view));
  if (!own || viewsOf(own).length > 1) return placeOf(own, view);
  return {
    relatives: viewsOf(area).filter((other) => other !== view),
    relationship: area.direction === 'row' ? 'right' : 'bottom',
    ratio: own.size,
    index: area.areas.indexOf(own),
  };
}

/**
 * The simplest tree that looks the same: nothing is empty, a split has at least two areas and none of its own
 * direction, and their sizes add up to 1.
 */
export function tidy(area: Area | undefined): Area | undefined {
  if (!area) return undefined;
  if ('views' in area) {
    const front = area.views.includes(area.front) ? area.front : area.views[0];
    return front === undefined ? undefined : { ...area, front };
  }
  const areas = area.areas.flatMap((child) => tidy(child) ?? []).flatMap((child) => dissolve(child, area.direction));
  if (areas.length < 2) return areas[0] && { ...areas[0], size: area.size };
  const total = areas.reduce((sum, { size }) => sum + size, 0);
  return { ...area, areas: areas.map((child) => ({ ...child, size: child.size / total })) };
}

/** The stack that touches `stack` on that side, a little above or to the left of its middle. */
export function neighbourOf(root: Area | undefined, stack: Stack, side: Side): Stack | undefined {
  const boxes = root ? boxesOf(root, { left: 0, right: 1, top: 0, bottom: 1 }) : [];
  const box = boxes.find(([each]) => each === stack)?.[1];
  if (!box) return undefined;
  const beyond = box[side] + (side === 'left' || side === 'top' ? -REACH : REACH);
  const isSideways = directionOf(side) === 'row';
  const x = isSideways ? beyond : (box.left + box.right) / 2 - REACH;
  const y = isSideways ? (box.top + box.bottom) / 2 - REACH : beyond;
  return boxes.find(([, { left, right, top, bottom }]) => left <= x && x <= right && top <= y && y <= bottom)?.[0];
}

function boxesOf(area: Area, box: Box): (readonly [Stack, Box])[] {
  if ('views' in area) return [[area, box]];
  const [start, end] = area.direction === 'row' ? (['left', 'right'] as const) : (['top', 'bottom'] as const);
  let edge = box[start];
  return area.areas.flatMap((child) => {
    const from = edge;
    edge += child.size * (box[end] - box[start]);
    return boxesOf(child, { ...box, [start]: from, [end]: edge });
  });
}

function dissolve(area: Area, direction: Split['direction']): readonly Area[] {
  if ('views' in area || area.direction !== direction) return [area];
  return area.areas.map((child) => ({ ...child, size: child.size * area.size }));
}

function directionOf(side: Side): Split['direction'] {
  return side === 'left' || side === 'right' ? 'row' : 'column';
}

/** Changes the stack that holds `view`. */
export function changeStack(root: Area | undefined, view: string, change: (stack: Stack) => Stack): Area | undefined {
  const stack = stacksOf(root).find(({ views }) => views.includes(view));
  return root && stack ? tidy(replace(root, stack, change(stack))) : root;
}

function replace(area: Area, old: Area, replacement: Area): Area {
  if (area === old) return replacement;
  return 'views' in area ? area : { ...area, areas: area.areas.map((child) => replace(child, old, replacement)) };
}

/** If `views` fill only some of a split's areas, groups those areas into one. */
function gather(root: Area, views: readonly string[]): Area {
  const split = enclosing(root, views);
  if ('views' in split) return root;
  const holds = (area: Area): boolean => viewsOf(area).some((view) => views.includes(view));
  const first = split.areas.findIndex(holds);
  const run = split.areas.slice(first, split.areas.findLastIndex(holds) + 1);
  const size = run.reduce((sum, area) => sum + area.size, 0);
  const gathered = { ...split, size, areas: run.map((area) => ({ ...area, size: area.size / size })) };
  return run.length === 0
    ? root
    : replace(root, split, { ...split, areas: split.areas.toSpliced(first, run.length, gathered) });
}

function enclosing(area: Area, views: readonly string[]): Area {
  if ('views' in area) return area;
  const holders = area.areas.filter((child) => viewsOf(child).some((view) => views.includes(view)));
  return holders[0] && holders.length === 1 ? enclosing(holders[0], views) : area;
}

function largest(area: Area): { stack: Stack; share: number } {
  if ('views' in area) return { stack: area, share: area.size };
  const { stack, share } = area.areas.map(largest).reduce((best, next) => (next.share > best.share ? next : best));
  return { stack, share: share * area.size };
}
