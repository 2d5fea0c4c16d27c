import { type BrowserWindow, Menu, type MenuItemConstructorOptions } from 'electron';
import { nativeLabel } from '../../protocol/menus';

/**
 * Gives fields and selected text a context menu wherever the page shows none. The menu is a native one, because that
 * leaves the focus in the field. Many fields apply their text, or disappear, when they lose the focus.
 */
export function offerTextMenu(window: BrowserWindow): void {
  window.webContents.on('context-menu', (_event, { isEditable, selectionText, editFlags: can, x, y }) => {
    if (!isEditable && !selectionText) return;
    const copy = item('copy', can.canCopy);
    const editing = [item('cut', can.canCut), copy, item('paste', can.canPaste), item('selectAll', can.canSelectAll)];
    Menu.buildFromTemplate(isEditable ? editing : [copy]).popup({ window, x, y });
  });
}

function item(role: 'cut' | 'copy' | 'paste' | 'selectAll', enabled: boolean): MenuItemConstructorOptions {
  return { role, enabled, label: nativeLabel(role) };
}
