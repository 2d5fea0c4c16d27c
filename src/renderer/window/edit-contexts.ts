/**
 * Chromium 130 ties an `EditContext` to the window in which it was attached, and crashes if its element gets the focus
 * after that window has closed. So a context is taken off before its element moves, and attached again afterwards.
 */
const lifted = new WeakMap<Element, unknown>();

export function liftEditContexts(root: Element): void {
  for (const element of root.querySelectorAll('*')) {
    const context: unknown = Reflect.get(element, 'editContext');
    if (!context) continue;
    lifted.set(element, context);
    Reflect.set(element, 'editContext', null);
  }
}

export function restoreEditContexts(root: Element): void {
  for (const element of root.querySelectorAll('*')) {
    if (lifted.has(element)) Reflect.set(element, 'editContext', lifted.get(element));
    lifted.delete(element);
  }
}
