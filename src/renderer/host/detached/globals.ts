/**
 * When a bundle's code uses `document.body`, `document.activeElement` or `innerWidth`, it means the window that shows
 * its view. This file answers such uses from that window. The workbench's own code always gets the unchanged answer.
 */
import { callersOf, type Method } from '../callers';
import { type PageWindow, windows } from '../windows';

type Holder = (own: PageWindow) => object;

const ofWindow: Holder = (own) => own;
const ofDocument: Holder = (own) => own.document;

/**
 * The members that concern the keyboard's focus. They are redirected in every window, since an editor may have kept the
 * document of a window that it has left.
 */
const ON_FOCUS: readonly (readonly [Holder, string])[] = [
  [ofDocument, 'activeElement'],
  [ofDocument, 'getSelection'],
  [ofDocument, 'hasFocus'],
  [ofDocument, 'execCommand'],
  [ofWindow, 'getSelection'],
  [(own) => own.navigator, 'clipboard'],
];

/** The members that decide where a pop-up goes. These follow the pointer too, since hovering can open a pop-up. */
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

/**
 * The window that shows a view of the bundle. If several windows do, or none does, the window that the user is in is
 * preferred.
 */
function windowOf(bundle: string, about: keyof typeof latest): PageWindow {
  const users = [...windows].find((each) => each === latest[about].deref()) ?? window;
  const selector = `[data-styles~="${CSS.escape(bundle)}"]`;
  return [users, ...windows].find((each) => Document.prototype.querySelector.call(each.document, selector)) ?? users;
}

/**
 * Replaces a getter or a method. When a bundle calls it, the windows that `choose` returns are asked in turn, and the
 * first answer counts.
 */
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

/** An element in the head of a further window does not count, since that head holds only copies. */
function isFound(result: unknown): boolean {
  if (result instanceof NodeList) return result.length > 0;
  return result instanceof Element ? result.ownerDocument === document || !result.closest('head') : result !== null;
}

function describe(holder: object, name: string): PropertyDescriptor {
  return Object.getOwnPropertyDescriptor(holder, name) ?? describe(Object.getPrototypeOf(holder), name);
}
