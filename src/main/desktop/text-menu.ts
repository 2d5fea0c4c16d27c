import { type BrowserWindow, Menu, type MenuItemConstructorOptions } from 'electron';

/**
 * Gives fields and selected text a context menu wherever the page shows none. It is the system's, which leaves the
 * focus in the field: many a field applies its text, or goes away, when it loses that.
 */
export function offerTextMenu(window: BrowserWindow): void {
  window.webContents.on('context-menu', (_event, { isEditable, selectionText, editFlags: can, x, y }) => {
    if (!isEditable && !selectionText) return;
    const copy: MenuItemConstructorOptions = { role: 'copy', enabled: can.canCopy };
    const editing: MenuItemConstructorOptions[] = [
      { role: 'cut', enabled: can.canCut },
      copy,
      { role: 'paste', enabled: can.canPaste },
      { role: 'selectAll', enabled: can.canSelectAll },
    ];
    Menu.buildFromTemplate(isEditable ? editing : [copy]).popup({ window, x, y });
  });
}
