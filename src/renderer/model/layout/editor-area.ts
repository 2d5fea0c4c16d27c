import { type Area, EDITOR_AREA, isEditorTab, viewsOf } from '../../../protocol/layout';
import { insert, type Placement, remove } from './arrange';

/** Where the first editor goes in a perspective that has no place for them: above the largest stack. */
const MAKESHIFT: Placement = { relatives: [], relationship: 'top', ratio: 0.65 };

/**
 * Makes a layout hold exactly these editors, with new ones beside the first in `used`, or else where the others are or
 * were. With `keepsArea`, the empty editor area holds that place while there is none.
 */
export function fitEditors(
  root: Area | undefined,
  tabs: readonly string[],
  keepsArea: boolean,
  used: readonly string[] = [],
): Area | undefined {
  const wanted = new Set(tabs.length === 0 && keepsArea ? [EDITOR_AREA] : tabs);
  const present = new Set(viewsOf(root).filter(isInEditorArea));
  let anchor = [...used, ...present].find((tab) => present.has(tab) && wanted.has(tab)) ?? [...present][0];
  let fitted = root;
  for (const tab of [...wanted].filter((each) => !present.has(each))) {
    fitted = insert(fitted, tab, anchor ? { relatives: [anchor], relationship: 'stack', ratio: 1 } : MAKESHIFT);
    anchor ??= tab;
  }
  return [...present].filter((tab) => !wanted.has(tab)).reduce(remove, fitted);
}

/** A place next to the editor area is, while editors are open, next to those. */
export function besideEditors(placement: Placement, root: Area | undefined): Placement {
  if (!placement.relatives.some(isInEditorArea)) return placement;
  return { ...placement, relatives: [...placement.relatives, ...viewsOf(root).filter(isInEditorArea)] };
}

export function isInEditorArea(tab: string): boolean {
  return tab === EDITOR_AREA || isEditorTab(tab);
}
