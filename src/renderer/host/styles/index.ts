/** Makes what a bundle's code adds to the page its own: style sheets, fonts, and elements in the head or the body. */
import type { Scope } from '../../../host/scope';
import { type Call, intercept } from '../callers';
import { confineRule, confineSheet } from './resets';

const ADD_CHILD = ['appendChild', 'insertBefore', 'replaceChild', 'append', 'prepend'];
const ADD_NEARBY = ['before', 'after', 'replaceWith', 'insertAdjacentElement', 'insertAdjacentHTML'];

const owners = new WeakMap<object, { readonly bundle: string; disown(): void }>();
const holders = new Set<Node | null>([document.documentElement, document.head, document.body]);
const observer = new MutationObserver((records) => settle(records));

/** Layers rank in the order of their first mention, and the workbench's defaults must rank lowest. */
const layerOrder = Object.assign(document.createElement('style'), { textContent: '@layer penumbra;' });

export function addStyleSheet(scope: Scope, name: string, css: string): void {
  const style = Object.assign(document.createElement('style'), { textContent: css });
  ownElement(scope, style, name);
  document.head.append(style);
  confineElement(style);
}

/** The bundle that added an element to the page, or whose view it is in. */
export function bundleOf(element: Element): string | undefined {
  for (let at: Element | null = element; at; at = at.parentElement) {
    const bundle = owners.get(at)?.bundle ?? at.getAttribute('data-styles')?.split(' ', 1)[0];
    if (bundle) return bundle;
  }
  return undefined;
}

export function bundleOfSheet(sheet: CSSStyleSheet): string | undefined {
  return sheet.ownerNode instanceof Element ? bundleOf(sheet.ownerNode) : owners.get(sheet)?.bundle;
}

export function watchAdditions(): void {
  const { documentElement, head, body } = document;
  for (const holder of [documentElement, head, body]) {
    const isHead = holder === head;
    observer.observe(holder, { childList: true, subtree: isHead, characterData: isHead });
    for (const name of ADD_CHILD) intercept(holder, name, ownAdded);
  }
  for (const name of ADD_NEARBY) {
    intercept<Element>(Element.prototype, name, (call) =>
      holders.has(call.target.parentNode) ? ownAdded(call) : call.proceed(),
    );
  }
  // This is how a linked sheet tells that it has arrived, and how a <style> in a view is found.
  document.addEventListener('load', ({ target }) => confineElement(target), true);
  for (const name of ['insertRule', 'replace', 'replaceSync']) intercept(CSSStyleSheet.prototype, name, confineAdded);
  intercept(document.fonts, 'add', ({ args: [font], proceed, callers }) => {
    const fonts = proceed();
    const { family: name } = font as FontFace;
    callers()[0]?.own({ kind: 'font', name, release: () => document.fonts.delete(font as FontFace) });
    return fonts;
  });
}

/** Only the direct caller counts: what React adds, React removes, whichever bundle made it draw. */
function ownAdded({ proceed, callers }: Call<unknown>): unknown {
  settle(observer.takeRecords());
  const result = proceed();
  const records = observer.takeRecords();
  const [scope] = callers();
  const moved = records.flatMap(({ removedNodes }) => [...removedNodes]);
  for (const node of records.flatMap(({ target, addedNodes }) => (holders.has(target) ? [...addedNodes] : []))) {
    const isNew = node instanceof Element && !moved.includes(node) && !owners.has(node);
    if (scope && isNew) ownElement(scope, node, `<${node.localName}>`);
  }
  settle(records);
  return result;
}

function ownElement(scope: Scope, element: Element, name: string): void {
  const release = (): void => {
    element.remove();
    forget(element);
  };
  const kind = element.matches('style, link[rel~=stylesheet]') ? 'style sheet' : 'element';
  owners.set(element, { bundle: scope.owner.id, disown: scope.own({ kind, name, release }) });
}

/** A library may note its element on the document, under a symbol, which would keep all of its code alive. */
function forget(element: Element): void {
  for (const key of Object.getOwnPropertySymbols(document)) {
    const note: unknown = Reflect.get(document, key);
    if (note === element || Object.values(note ?? {}).includes(element)) Reflect.deleteProperty(document, key);
  }
}

function settle(records: readonly MutationRecord[]): void {
  for (const { target, addedNodes, removedNodes } of records) {
    for (const node of removedNodes) {
      if (holders.has(node.parentNode)) continue;
      owners.get(node)?.disown();
      owners.delete(node);
    }
    for (const node of [target, target.parentNode, ...addedNodes]) confineElement(node);
    const isFirst = target === document.head && [...addedNodes].some((node) => node === target.firstChild);
    if (isFirst && target.firstChild !== layerOrder) Element.prototype.prepend.call(target, layerOrder);
  }
}

function confineElement(element: EventTarget | null): void {
  if (!(
    element instanceof HTMLStyleElement ||
    element instanceof HTMLLinkElement ||
    element instanceof SVGStyleElement
  ))
    return;
  const bundle = bundleOf(element);
  // React moves a sheet that has a precedence to the head, with no trace of its view.
  if (bundle || element.hasAttribute('data-precedence')) confineSheet(element.sheet, bundle);
}

function confineAdded({ target: sheet, proceed, callers }: Call<CSSStyleSheet>): unknown {
  const result = proceed();
  const isConstructed = !sheet.ownerNode && !sheet.ownerRule && !sheet.href;
  if (isConstructed && !owners.has(sheet)) ownConstructed(callers()[0], sheet);
  const bundle = bundleOfSheet(sheet);
  const added = typeof result === 'number' ? [sheet.cssRules[result]] : sheet.cssRules;
  if (bundle) for (const rule of added) if (rule) confineRule(rule, bundle);
  return result;
}

/** Web components make such sheets by the hundred, so a bundle has one resource for all, which holds none of them. */
const constructed = new WeakMap<Scope, WeakSet<CSSStyleSheet>>();

function ownConstructed(scope: Scope | undefined, sheet: CSSStyleSheet): void {
  if (!scope) return;
  owners.set(sheet, { bundle: scope.owner.id, disown: () => {} });
  const sheets = constructed.get(scope) ?? new WeakSet();
  sheets.add(sheet);
  if (constructed.has(scope)) return;
  constructed.set(scope, sheets);
  const release = (): void => {
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => !sheets.has(other));
  };
  scope.own({ kind: 'style sheet', name: 'new CSSStyleSheet()', release });
}
