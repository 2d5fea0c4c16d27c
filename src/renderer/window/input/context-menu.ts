/** Decides when a context menu opens, where, and with what. What is left alone here gets the system's menu for text. */
import { WORKBENCH } from '../../../protocol';
import type { ActivePart } from '../../model/commands/context';
import type { Groups, Menus } from '../../model/commands/menus';
import type { Dialogs } from '../../model/dialogs';
import { focusedElement, hasSelectedText, isOneLineField, isTextField } from './fields';

const RIGHT_BUTTON = 2;

export function offerContextMenus(
  document: Document,
  menus: Menus,
  dialogs: Dialogs,
  describe: (tab: string) => ActivePart,
): void {
  document.defaultView?.addEventListener('contextmenu', (event) => {
    const [target] = event.composedPath();
    if (event.defaultPrevented || !(target instanceof Element) || !(event.target instanceof Element)) return;
    const host = event.target.closest<HTMLElement>('[data-tab]');
    // A one-line field, such as a filter, is not what the part's items are about.
    if (!host || isOneLineField(target) || target.closest('dialog')) return;
    const part = describe(host.dataset.tab ?? '');
    // A widget that handles the clipboard's events itself, as the table does, names the commands that it answers.
    const ofWidget = isTextField(target)
      ? undefined
      : target.closest<HTMLElement>('[data-clipboard]')?.dataset.clipboard;
    const ofText = isTextField(target) ? ['cut', 'copy', 'paste', 'selectAll'] : hasSelectedText(host) ? ['copy'] : [];
    const editing = ofWidget?.split(' ') ?? ofText;
    const read = (): Groups => {
      const contributed = menus.inPart('contextMenu', part);
      const present = new Set(contributed.flat().map(({ command }) => command));
      const ids = editing.map((name) => `${WORKBENCH}.${name}`).filter((id) => !present.has(id));
      const own = ids.flatMap((id) => menus.itemFor(id, part) ?? []);
      return own.length > 0 ? [own, ...contributed] : contributed;
    };
    if (!ofWidget && menus.inPart('contextMenu', part).length === 0) return;
    event.preventDefault();
    const isByPointer = event.button === RIGHT_BUTTON || event.ctrlKey;
    void dialogs.open({
      kind: 'menu',
      at: isByPointer ? { x: event.clientX, y: event.clientY } : placeBy(target),
      read,
    });
  });
}

/** Does what the keyboard's menu key does, which macOS lacks. A view's own listeners see it too. */
export function requestContextMenu(document: Document): void {
  const focused = focusedElement(document);
  const target = focused?.role === 'tabpanel' ? focused.querySelector('[data-tab]') : focused;
  target?.dispatchEvent(new MouseEvent('contextmenu', { bubbles: true, cancelable: true, composed: true }));
}

/** Under the caret, the current row of a list, or the first line of whatever has the keyboard. */
function placeBy(target: Element): { x: number; y: number } {
  const document = target.ownerDocument;
  const selection = document.getSelection();
  const isEditable = target instanceof HTMLElement && target.isContentEditable;
  const caret = isEditable && selection?.rangeCount ? selection.getRangeAt(0).getClientRects()[0] : undefined;
  const current = document.getElementById(target.getAttribute('aria-activedescendant') ?? '');
  const { left, top, width, height } = caret ?? (current ?? target).getBoundingClientRect();
  return { x: left + Math.min(width, 24), y: top + Math.min(height, 24) };
}
