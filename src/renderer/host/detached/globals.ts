/**
 * A bundle's code says `document.body`, `document.activeElement` or `innerWidth`, and means the window of its view. Here
 * those are answered from that window. The workbench's own code always gets the plain answer.
 */
import { callersOf, type Method } from '../callers';
import { type PageWindow, windows } from '../windows';

type Holder = (own: PageWindow) => object;

const ofWindow: Holder = (own) => own;
const ofDocument: Holder = (own) => own.document;

/** About the keyboard. An editor may have kept the document of a window that it has left, so every window redirects these. */
const ON_FOCUS: readonly (readonly [Holder, string])[] = [
  [ofDocument, 'activeElement'],
  [ofDocument, 'getSelection'],
  [ofDocument, 'hasFocus'],
  [ofDocument, 'execCommand'],
  [ofWindow, 'getSelection'],
  [(own) => own.navigator, 'clipboard'],
];

/** About the place of a pop-up, which may open for the pointer alone. */
const ON_PLACE: readonly (readonly [Holder, string])[] = [
  [ofDocument, 'body'],
  [ofDocument, 'documentElement'],
  [ofDocument, 'elementFromPoint'],
  [ofDocument, 'elementsFromPoint'],
  [ofWindow, 'innerWidth'],
  [ofWindow, 'innerHeight'],
  [ofWindow, 'visualViewport'],
];

/** What these do not find in the view's window, they look for in the others. */
const SEARCHES = ['getElementById', 'querySelector', 'querySelectorAll'];

/** The windows where the keyboard was last, and where the keyboard or the pointer was. */
const latest = { focus: new WeakRef(window), place: new WeakRef(window) };
let isMainRedirected = false;

export function followBundles(other: PageWindow): void {
  for (const own of isMainRedirected ? [other] : [window, other]) {
    const notePlace = (): void => void (latest.place = new WeakRef(own));
    const noteFocus = (): void => void (latest.focus = latest.place = new WeakRef(own));
    own.addEventListener('pointerover', notePlace, true);
    for (const type of ['focus', 'keydown', 'pointerdown']) own.addEventListener(type, noteFocus, true);
    for (const [holder, name] of ON_FOCUS) redirect(own, holder, name, (bundle) => [windowOf(bundle, 'focus')]);
  }
  if (isMainRedirected) return;
  isMainRedirected = true;
  for (const [holder, name] of ON_PLACE) redirect(window, holder, name, (bundle) => [windowOf(bundle, 'place')]);
  for (const name of SEARCHES) redirect(window, ofDocument, name, (bundle) => [windowOf(bundle, 'place'), ...windows]);
}

/** The window that shows a view of the bundle. Of several, or of none, the one that the user is in. */
function windowOf(bundle: string, about: keyof typeof latest): PageWindow {
  const users = [...windows].find((each) => each === latest[about].deref()) ?? window;
  const selector = `[data-styles~="${CSS.escape(bundle)}"]`;
  return [users, ...windows].find((each) => Document.prototype.querySelector.call(each.document, selector)) ?? users;
}

/** Has a getter or a method answer a bundle from the first of the windows that `choose` gives which has an answer. */
function redirect(own: PageWindow, holderOf: Holder, name: string, choose: (bundle: string) => PageWindow[]): void {
  const holder = holderOf(own);
  const { get, set, value } = describe(holder, name);
  const original: Method = get ?? value;
  const answer = (...args: unknown[]): unknown => {
    const scope = windows.size > 1 || own !== window ? callersOf(answer)[0] : undefined;
    let result: unknown;
    for (const each of scope ? choose(scope.owner.id) : [own]) {
      result = Reflect.apply(original, holderOf(each), args);
      if (isFound(result)) break;
    }
    return result;
  };
  const replacement = get ? { get: answer, set } : { value: answer, writable: true };
  Object.defineProperty(holder, name, { ...replacement, configurable: true });
}

/** The head of a further window holds only copies. */
function isFound(result: unknown): boolean {
  if (result instanceof NodeList) return result.length > 0;
  return result instanceof Element ? result.ownerDocument === document || !result.closest('head') : result !== null;
}

function describe(holder: object, name: string): PropertyDescriptor {
  return Object.getOwnPropertyDescriptor(holder, name) ?? describe(Object.getPrototypeOf(holder), name);
}
