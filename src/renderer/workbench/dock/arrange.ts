/** Pure changes to a tree of stacks and splits. */
import { type Area, type Split, type Stack, stacksOf, viewsOf } from '../../../common/layout';

export type Side = 'left' | 'right' | 'top' | 'bottom';
export type Relationship = Side | 'stack';

export interface Placement {
  /** The view goes next to the smallest area that holds those of them that are open, or else to the largest stack. */
  readonly relatives: readonly string[];
  readonly relationship: Relationship;
  /** Its share of that area, on a side. */
  readonly ratio: number;
  /** Its position among the tabs, in a stack. Without it, the last. */
  readonly index?: number;
}

/** Adds a view that is not open yet. In a stack, it stays behind the front one. */
export function insert(root: Area | undefined, view: string, placement: Placement): Area | undefined {
  const alone: Stack = { size: 1, views: [view], front: view };
  if (!root) return alone;
  const { relationship, ratio, index } = placement;
  const relatives = viewsOf(root).filter((open) => placement.relatives.includes(open));
  const target = relatives.length > 0 ? enclosing(root, relatives) : largest(root).stack;
  if (relationship === 'stack') {
    const { stack } = largest(target);
    const views = stack.views.toSpliced(index ?? stack.views.length, 0, view);
    return replace(root, stack, { ...stack, views });
  }
  const areas = [
    { ...target, size: 1 - ratio },
    { ...alone, size: ratio },
  ];
  if (relationship === 'left' || relationship === 'top') areas.reverse();
  return tidy(replace(root, target, { size: target.size, direction: directionOf(relationship), areas }));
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
  const position = area.areas.indexOf(own);
  const neighbour = area.areas[position === 0 ? 1 : position - 1] ?? own;
  const [before, after] = area.direction === 'row' ? (['left', 'right'] as const) : (['top', 'bottom'] as const);
  return {
    relatives: viewsOf(neighbour),
    relationship: position === 0 ? before : after,
    ratio: own.size / (own.size + neighbour.size),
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

function enclosing(area: Area, views: readonly string[]): Area {
  if ('views' in area) return area;
  const inner = area.areas.find((child) => views.every((view) => viewsOf(child).includes(view)));
  return inner ? enclosing(inner, views) : area;
}

function largest(area: Area): { stack: Stack; share: number } {
  if ('views' in area) return { stack: area, share: area.size };
  const { stack, share } = area.areas.map(largest).reduce((best, next) => (next.share > best.share ? next : best));
  return { stack, share: share * area.size };
}
