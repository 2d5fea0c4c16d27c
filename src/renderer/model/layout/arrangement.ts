/** Pure changes to what one window shows. */
import { type Area, type Arrangement, type Stack, stacksOf, viewsOf } from '../../../protocol/layout';
import { bringToFront, changeStack, insert, neighbourOf, type Placement, remove, type Side } from './arrange';

const EDGE_RATIO = 0.3;

export function stackOf(root: Area | undefined, tab: string | undefined): Stack | undefined {
  return stacksOf(root).find(({ views }) => tab !== undefined && views.includes(tab));
}

/** A maximised stack stays so only if the tab is in it. */
export function activate<Shown extends Arrangement>(shown: Shown, tab: string): Shown {
  const maximised = shown.maximised && stackOf(shown.root, shown.active)?.views.includes(tab) === true;
  return { ...shown, root: bringToFront(shown.root, tab), active: tab, maximised };
}

/** Brings a tab to the front of its stack. The active tab stays active, unless it is in that stack. */
export function uncover<Shown extends Arrangement>(shown: Shown, tab: string): Shown {
  const coversActive = stackOf(shown.root, shown.active)?.views.includes(tab) ?? true;
  return { ...activate(shown, tab), active: coversActive ? tab : shown.active };
}

/**
 * Removes a tab. `used` lists the tabs that have been active, the latest first. The first of them that can takes the
 * removed tab's place.
 */
export function without<Shown extends Arrangement>(shown: Shown, tab: string, used: readonly string[]): Shown {
  const stack = stackOf(shown.root, tab);
  if (!stack) return shown;
  const others = new Set(stack.views.filter((other) => other !== tab));
  const front = stack.front === tab ? (used.find((each) => others.has(each)) ?? [...others].at(-1)) : stack.front;
  const root = changeStack(shown.root, tab, () => ({ ...stack, views: [...others], front: front ?? '' }));
  if (shown.active !== tab) return { ...shown, root };
  if (front !== undefined) return { ...shown, root, active: front };
  const fronts = stacksOf(root).map((each) => each.front);
  return { ...shown, root, active: used.find((each) => fronts.includes(each)) ?? fronts[0], maximised: false };
}

/** Splits the active tab off its stack. A tab that is alone joins its neighbour, or takes the window's edge. */
export function moveActive<Shown extends Arrangement>(shown: Shown, side: Side): Shown {
  const { root, active } = shown;
  const stack = stackOf(root, active);
  if (!stack || active === undefined || viewsOf(root).length === 1) return shown;
  const rest = remove(root, active);
  const companions = stack.views.filter((tab) => tab !== active);
  const neighbour = neighbourOf(root, stack, side);
  let placement: Placement = { relatives: viewsOf(rest), relationship: side, ratio: EDGE_RATIO };
  if (companions.length > 0) placement = { relatives: companions, relationship: side, ratio: 0.5 };
  else if (neighbour) placement = { relatives: [neighbour.front], relationship: 'stack', ratio: 1 };
  return activate({ ...shown, root: insert(rest, active, placement), maximised: false }, active);
}
