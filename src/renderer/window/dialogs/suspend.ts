/** How many dialogs have suspended each element. They may close in any order. */
const counts = new WeakMap<Element, number>();

/**
 * Makes all that is on screen beside `backdrop` inert, as a native modal dialog would. Unlike that, it leaves alone what
 * comes later, so the pop-ups of the dialog's own controls work. Returns the function that undoes it.
 */
export function suspendAround(backdrop: HTMLElement): () => void {
  const beside = [...(backdrop.parentElement?.children ?? [])].filter((each) => each !== backdrop);
  const outside = [...backdrop.ownerDocument.body.children].filter((each) => !each.contains(backdrop));
  const suspended = [...beside, ...outside.flatMap(shownIn)];
  const count = (step: 1 | -1): void => {
    for (const element of suspended) {
      const total = (counts.get(element) ?? 0) + step;
      counts.set(element, total);
      for (const name of ['inert', 'data-wb-suspended']) element.toggleAttribute(name, total > 0);
    }
  };
  count(1);
  return () => count(-1);
}

/** A library may keep all its pop-ups in one container. That takes no room itself, and has to stay alive. */
function shownIn(element: Element): Element[] {
  const { width, height } = element.getBoundingClientRect();
  return width * height > 0 ? [element] : [...element.children].flatMap(shownIn);
}
