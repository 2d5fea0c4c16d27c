/** The stacks of tabs, and whatever else asks to be a stop. */
const PARTS = '.dv-groupview, [data-part]';
const EDITED_TEXT = '[data-editor] :is(textarea, [contenteditable=true])';

/** Moves the keyboard to the next or the previous part of the window that is on screen. */
export function focusNextPart(document: Document, step: 1 | -1): void {
  const parts = [...document.querySelectorAll<HTMLElement>(PARTS)].filter(
    (part) => part.offsetWidth > 0 && part.offsetHeight > 0,
  );
  const focused = parts.findIndex((part) => part.contains(document.activeElement));
  const current = focused >= 0 ? focused : parts.findIndex((part) => part.matches('.dv-active-group'));
  const next = parts.at((current + step) % parts.length);
  // A tab that has a frame is drawn outside its stack.
  const tab = next?.querySelector<HTMLElement>('.dv-active-tab')?.dataset.tabPanelId ?? '';
  const panel = document.querySelector(`[data-tab="${CSS.escape(tab)}"]`)?.closest<HTMLElement>('[role=tabpanel]');
  if (panel) focusPanel(panel);
  else next?.querySelector('button')?.focus();
}

/** Focuses the element that a view marks with `data-autofocus`, or else an editor's text, or else the panel. */
export function focusPanel(panel: HTMLElement | null): void {
  const marked = panel?.querySelector<HTMLElement>('[data-autofocus]');
  (marked ?? panel?.querySelector<HTMLElement>(EDITED_TEXT))?.focus({ preventScroll: true });
  if (!panel?.contains(panel.ownerDocument.activeElement)) panel?.focus({ preventScroll: true });
}

/** If `leaving` has the keyboard, gives the keyboard to its panel, so that whatever is shown there next gets it. */
export function holdFocus(leaving: Element): void {
  if (leaving.contains(leaving.ownerDocument.activeElement)) leaving.closest<HTMLElement>('[role=tabpanel]')?.focus();
}

/** The keyboard may have come to a panel before its content did. */
export function passFocusOn(document: Document): void {
  const focused = document.activeElement;
  if (focused instanceof HTMLElement && focused.role === 'tabpanel') focusPanel(focused);
}
