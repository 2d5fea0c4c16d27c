/** How views are arranged. This is the stored format, and it owes nothing to the docking library. */
import { type Guard, isBoolean, isNumber, isString, listOf, oneOf, optional, shaped, tableOf } from '../util/guards';
import { type Bounds, isBounds, MAIN_WINDOW } from './windows';

/** Stands in a layout where the editors go while none is open. */
export const EDITOR_AREA = 'penumbra.workbench.editorArea';

/**
 * The start of an editor tab's id, which a random part follows. A view's tab has the view's id instead, with `#` and a
 * name for a further instance.
 */
export const EDITOR_TAB = 'editor:';

export function isEditorTab(tab: string): boolean {
  return tab.startsWith(EDITOR_TAB);
}

/** A group of tabs. */
export interface Stack {
  /** Its share of the enclosing split. */
  readonly size: number;
  readonly views: readonly string[];
  readonly front: string;
}

export interface Split {
  readonly size: number;
  readonly direction: 'row' | 'column';
  readonly areas: readonly Area[];
}

export type Area = Stack | Split;

/** What one window shows. */
export interface Arrangement {
  /** Absent while no view is open. */
  readonly root?: Area;
  readonly active?: string;
  /** Whether the active view's stack fills the window. */
  readonly maximised: boolean;
}

/** One top-level window and what it shows. */
export interface DockWindow extends Arrangement {
  readonly id: string;
  /** Absent for the main window, whose place is the same in every perspective. */
  readonly bounds?: Bounds;
}

/** One perspective as the user left it. Its own arrangement is the main window's. */
export interface Layout extends Arrangement {
  /** The further windows. */
  readonly windows?: readonly DockWindow[];
  /** The open views' names, for the time when their bundles are absent. */
  readonly names: Readonly<Record<string, string>>;
  /**
   * The views that have already opened by themselves once. They do not do so again, so they stay closed when the user
   * closes them.
   */
  readonly met: readonly string[];
}

export interface StoredEditor {
  readonly editor: string;
  readonly path: string;
  /** The further documents that it has changed. */
  readonly joined: readonly string[];
}

/** The values of `useViewState` as JSON, by tab and then by key. */
export type ViewStates = Readonly<Record<string, Readonly<Record<string, string>>>>;

/** All that the workbench remembers from one launch to the next. */
export interface Workspace {
  readonly perspective?: string;
  readonly layouts: Readonly<Record<string, Layout>>;
  /** Whether the user has dismissed the introduction. */
  readonly introduced: boolean;
  /** The open editors, by their tabs. All perspectives share them. */
  readonly editors?: Readonly<Record<string, StoredEditor>>;
  /** The files that were opened last, the latest first. */
  readonly recent?: readonly string[];
}

export function stacksOf(area: Area | undefined): Stack[] {
  if (!area) return [];
  return 'views' in area ? [area] : area.areas.flatMap(stacksOf);
}

export function viewsOf(area: Area | undefined): string[] {
  return stacksOf(area).flatMap(({ views }) => views);
}

const isSize: Guard = (size) => isNumber(size) && size > 0;
const isStack = shaped({ size: isSize, views: listOf(isString), front: isString });
const isSplit = shaped({ size: isSize, direction: oneOf('row', 'column'), areas: listOf((area) => isArea(area)) });
const isArea: Guard = (area) => ('views' in Object(area) ? isStack(area) : isSplit(area));

const ARRANGEMENT = { root: optional(isArea), active: optional(isString), maximised: isBoolean };

const hasLayoutShape = shaped({
  ...ARRANGEMENT,
  windows: optional(listOf(shaped({ ...ARRANGEMENT, id: isString, bounds: optional(isBounds) }))),
  names: tableOf(isString),
  met: listOf(isString),
});

/** No tab is open twice, and no two windows share an id. */
function isLayout(layout: unknown): boolean {
  if (!hasLayoutShape(layout)) return false;
  const { root, windows = [] } = layout as Layout;
  const all = [{ id: MAIN_WINDOW, root }, ...windows];
  const isUnique = (names: readonly string[]): boolean => new Set(names).size === names.length;
  return isUnique(all.map(({ id }) => id)) && isUnique(all.flatMap((each) => viewsOf(each.root)));
}

export const isWorkspace: Guard = shaped({
  perspective: optional(isString),
  layouts: tableOf(isLayout),
  introduced: isBoolean,
  editors: optional(tableOf(shaped({ editor: isString, path: isString, joined: listOf(isString) }))),
  recent: optional(listOf(isString)),
});

/** The tabs that the main window shows. */
export function frontTabsOf({ root, active, maximised }: Omit<Layout, 'met'>): string[] {
  if (maximised) return active === undefined ? [] : [active];
  return stacksOf(root).map(({ front }) => front);
}
