/** What belongs to the control that has the keyboard, and so is not a command's to take. */
import { WORKBENCH } from '../../../protocol';

const NOT_TEXT = '[type=checkbox], [type=radio], [type=button], [type=submit], [type=reset], [type=file], [type=color]';
const PRESSED = `button, a[href], summary, ${NOT_TEXT}`;
const ON_TEXT = ['cut', 'copy', 'paste', 'selectAll', 'delete'].map((name) => `${WORKBENCH}.${name}`);
const ON_HISTORY = ['undo', 'redo'].map((name) => `${WORKBENCH}.${name}`);

export function isTextField(element: Element | null | undefined): boolean {
  if (!(element instanceof HTMLElement)) return false;
  return element.isContentEditable || element.matches(`textarea, input:not(${NOT_TEXT}), [role=textbox]`);
}

export function isOneLineField(element: Element | null): boolean {
  return element instanceof HTMLInputElement && isTextField(element);
}

/** The element that has the keyboard, even inside a web component. */
export function focusedElement(root: DocumentOrShadowRoot): Element | null {
  const focused = root.activeElement;
  return (focused?.shadowRoot && focusedElement(focused.shadowRoot)) ?? focused;
}

/** Whether a plain key may run a command: in a view or an editor, on a control that has no use for it. */
export function isFreeFor(document: Document, key: string): boolean {
  const focused = focusedElement(document);
  const isInPart = document.activeElement?.matches('[data-tab] *, [role=tabpanel]');
  if (!focused || !isInPart || isTextField(focused) || focused.matches('select')) return false;
  return !((key === 'Enter' || key === 'Space') && focused.matches(PRESSED));
}

/** Whether `focused`, or the text that is selected beside it, is what an editing command is about. */
export function isAboutText(command: string, focused: Element | null): boolean {
  if (ON_HISTORY.includes(command)) return isOneLineField(focused);
  if (command === `${WORKBENCH}.copy` && hasSelectedText(focused?.closest('[role=tabpanel]'))) return true;
  return ON_TEXT.includes(command) && isTextField(focused);
}

export function hasSelectedText(within: Element | null | undefined): boolean {
  const selection = within?.ownerDocument.getSelection();
  return Boolean(selection && !selection.isCollapsed && within?.contains(selection.anchorNode));
}
