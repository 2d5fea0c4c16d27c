/** Translates between the workbench's layout and dockview's. */
import { type DockviewPanelRenderer, Orientation, type SerializedDockview } from 'dockview-react';
import { type Area, type Layout, type Split, stacksOf, viewsOf } from '../../../protocol/layout';
import { tidy } from '../../model/layout/arrange';

type GridNode = SerializedDockview['grid']['root'];
type Direction = Split['direction'];

interface Size {
  readonly width: number;
  readonly height: number;
}

/** The name under which dockview knows the one component that hosts every view. */
export const VIEW_COMPONENT = 'view';

export function toGrid(
  { root: given, active, names }: Pick<Layout, 'root' | 'active' | 'names'>,
  { width, height }: Size,
  rendererOf: (tab: string) => DockviewPanelRenderer | undefined = () => undefined,
): SerializedDockview {
  const root = tidy(given);
  const stacks = stacksOf(root);
  const toNode = (area: Area, size: number, across: number): GridNode => {
    if ('views' in area) {
      const data = { id: `stack-${stacks.indexOf(area)}`, views: [...area.views], activeView: area.front };
      return { type: 'leaf', size, data };
    }
    return { type: 'branch', size, data: area.areas.map((child) => toNode(child, child.size * across, size)) };
  };
  // The top of dockview's tree is always a branch.
  const top: Split = root && 'areas' in root ? root : { size: 1, direction: 'row', areas: stacks };
  const isRow = top.direction === 'row';
  const activeStack = stacks.findIndex(({ views }) => views.some((view) => view === active));
  const panels = viewsOf(root).map((id) => [
    id,
    { id, contentComponent: VIEW_COMPONENT, title: names[id] ?? id, renderer: rendererOf(id) },
  ]);
  return {
    grid: {
      root: isRow ? toNode(top, height, width) : toNode(top, width, height),
      orientation: isRow ? Orientation.HORIZONTAL : Orientation.VERTICAL,
      width,
      height,
    },
    panels: Object.fromEntries(panels),
    activeGroup: `stack-${Math.max(activeStack, 0)}`,
  };
}

export function fromGrid({ grid }: SerializedDockview): Area | undefined {
  const toArea = ({ data, size: pixels }: GridNode, direction: Direction): Area => {
    const size = pixels || 1;
    if (!Array.isArray(data)) return { size, views: data.views, front: data.activeView ?? '' };
    return { size, direction, areas: data.map((node) => toArea(node, direction === 'row' ? 'column' : 'row')) };
  };
  return tidy(toArea({ ...grid.root, size: 1 }, grid.orientation === Orientation.HORIZONTAL ? 'row' : 'column'));
}
