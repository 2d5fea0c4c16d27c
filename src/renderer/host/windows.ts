/** The page's top-level windows. All code runs in the main one's JavaScript context, and draws into the others. */
import { Emitter } from '../../util/emitter';

export type PageWindow = Window & typeof globalThis;

const open = new Set<PageWindow>([window]);
const opened = new Emitter<PageWindow>();
/**
 * Maps each further window to the main window, and its document to the main document. An entry stays after its window
 * has closed.
 */
const counterparts = new WeakMap<EventTarget, EventTarget>();

/** The main window comes first. */
export const windows: ReadonlySet<PageWindow> = open;

/** Calls `setUp` for each window, now and whenever one opens. Returns the function that stops that. */
export function inEachWindow(setUp: (window: PageWindow) => void): () => void {
  for (const each of open) setUp(each);
  return opened.on(setUp);
}

/** Returns the function to call when the window closes. */
export function addWindow(added: PageWindow): () => void {
  open.add(added);
  counterparts.set(added, window).set(added.document, document);
  opened.emit(added);
  return () => void open.delete(added);
}

/** The main window for any window, and its document for any window's document. Other targets stand for themselves. */
export function inMainWindow(target: EventTarget): EventTarget {
  return counterparts.get(target) ?? target;
}

export function queryAllWindows(selector: string): Element[] {
  return [...open].flatMap((each) => [...each.document.querySelectorAll(selector)]);
}
