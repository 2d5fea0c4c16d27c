/** Where the editors are. All perspectives show the same ones, each at a place of its own. */
import { type Area, type DockWindow, EDITOR_AREA, isEditorTab, viewsOf } from '../../../protocol/layout';
import { MAIN_WINDOW } from '../../../protocol/windows';
import { changeStack, insert, type Placement } from './arrange';
import { without } from './arrangement';

export interface OpenEditors {
  readonly tabs: readonly string[];
  /** Whether the main window shows an empty editor area while it has no editors. */
  readonly keepsArea: boolean;
}

interface Whereabouts {
  /** The tabs that have been active, the latest first. */
  readonly used: readonly string[];
  /** The window that the user is in. */
  readonly current: string;
}

/** Where the first editor goes in a perspective that has no place for them: above the largest stack. */
const MAKESHIFT: Placement = { relatives: [], relationship: 'top', ratio: 0.65 };

/**
 * Makes the windows hold exactly these editors. A new one opens in the user's window if that has editors, and otherwise
 * in the main one. An editor that is in a further window leaves the main one.
 */
export function placeEditors(
  windows: readonly DockWindow[],
  { tabs, keepsArea }: OpenEditors,
  { used, current }: Whereabouts,
): DockWindow[] {
  const open = new Set(tabs);
  const editorsIn = ({ root }: DockWindow): string[] => viewsOf(root).filter((tab) => open.has(tab));
  const placed = new Set(windows.flatMap(editorsIn));
  const fresh = tabs.filter((tab) => !placed.has(tab));
  const taker = windows.find((shown) => shown.id === current && editorsIn(shown).length > 0)?.id ?? MAIN_WINDOW;
  const detached = new Set(windows.filter(({ id }) => id !== MAIN_WINDOW).flatMap(editorsIn));
  return windows.map((shown) => {
    const isMain = shown.id === MAIN_WINDOW;
    const kept = editorsIn(shown).filter((tab) => !isMain || !detached.has(tab));
    const own = shown.id === taker ? [...kept, ...fresh] : kept;
    return fit(shown, own.length === 0 && isMain && keepsArea ? [EDITOR_AREA] : own, used);
  });
}

/** Behind the editor that was active last, or else where the editors are or were. */
export function amongEditors(root: Area | undefined, used: readonly string[]): Placement {
  const present = new Set(viewsOf(root).filter(isInEditorArea));
  const anchor = [...used, ...present].find((tab) => present.has(tab));
  return anchor === undefined ? MAKESHIFT : { relatives: [anchor], relationship: 'stack', ratio: 1 };
}

/** While editors are open, turns a placement next to the editor area into one next to those editors. */
export function besideEditors(placement: Placement, root: Area | undefined): Placement {
  if (!placement.relatives.some(isInEditorArea)) return placement;
  return { ...placement, relatives: [...placement.relatives, ...viewsOf(root).filter(isInEditorArea)] };
}

export function isInEditorArea(tab: string): boolean {
  return tab === EDITOR_AREA || isEditorTab(tab);
}

/** New tabs are added before old tabs are removed, so that a new tab can take an old one's place. */
function fit(shown: DockWindow, tabs: readonly string[], used: readonly string[]): DockWindow {
  const wanted = new Set(tabs);
  const present = new Set(viewsOf(shown.root).filter(isInEditorArea));
  const [first, ...rest] = tabs.filter((tab) => !present.has(tab));
  const gone = [...present].filter((tab) => !wanted.has(tab));
  let { root } = shown;
  if (first !== undefined) {
    const staying = [...used, ...present].filter((tab) => wanted.has(tab));
    root = insert(root, first, amongEditors(root, staying));
    root = changeStack(root, first, (stack) => ({ ...stack, views: [...stack.views, ...rest] }));
  }
  // If a new editor replaces all the old ones, it comes to the front, rather than a view in the same stack.
  const successors = first !== undefined && gone.length === present.size ? [first] : [];
  return gone.reduce<DockWindow>((each, tab) => without(each, tab, [...successors, ...used]), { ...shown, root });
}
