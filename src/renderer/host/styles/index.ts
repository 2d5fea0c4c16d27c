/** Makes what a bundle's code adds to the page its own: style sheets, fonts, and elements in the head or the body. */
import type { Scope } from '../../../host/scope';
import { Emitter } from '../../../util/emitter';
import { type Call, intercept } from '../callers';
import { inEachWindow, type PageWindow, windows } from '../windows';
import { confineRule, confineSheet } from './resets';

const ADD_CHILD = ['appendChild', 'insertBefore', 'replaceChild', 'append', 'prepend'];
const ADD_NEARBY = ['before', 'after', 'replaceWith', 'insertAdjacentElement', 'insertAdjacentHTML'];

const owners = new WeakMap<object, { readonly bundle: string; disown(): void }>();
/** Each window's `<html>` and `<body>`, and the one `<head>` that they share. */
const holders = new WeakSet<Node>();
const observer = new MutationObserver((records) => settle(records));

/** Fires when a style sheet or a font may have come, gone or been replaced. */
export const sheetsChanged = new Emitter();
export const ruleEdited = new Emitter<{ sheet: CSSStyleSheet; index: number; isInserted: boolean }>();
/** The fonts that do not come from a style sheet. */
export const addedFonts = new Set<FontFace>();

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
  inEachWindow(watchHolders);
  for (const name of ADD_NEARBY) {
    intercept<Element>(Element.prototype, name, (call) => (isHeld(call.target) ? ownAdded(call) : call.proceed()));
  }
  for (const name of ['insertRule', 'replace', 'replaceSync']) intercept(CSSStyleSheet.prototype, name, confineAdded);
  intercept<CSSStyleSheet>(CSSStyleSheet.prototype, 'deleteRule', ({ target: sheet, args: [index], proceed }) => {
    proceed();
    ruleEdited.emit({ sheet, index: Number(index), isInserted: false });
  });
  intercept(Document.prototype, 'adoptedStyleSheets', ({ target, proceed }) => {
    proceed();
    if (target === document) sheetsChanged.emit();
  });
  intercept(document.fonts, 'add', ({ args, proceed, callers }) => {
    const fonts = proceed();
    const font = args[0] as FontFace;
    const release = (): void => {
      document.fonts.delete(font);
      addedFonts.delete(font);
      sheetsChanged.emit();
    };
    if (callers()[0]?.own({ kind: 'font', name: font.family, release })) addedFonts.add(font);
    sheetsChanged.emit();
    return fonts;
  });
}

/**
 * When a window closes, moves what bundles have added to its body into the main window. Libraries go on using such
 * elements.
 */
export function rescueAdditions(closing: Document): void {
  for (const element of [...closing.body.children].filter((child) => owners.has(child))) {
    Element.prototype.append.call(document.body, element);
  }
}

function watchHolders({ document }: PageWindow): void {
  const { documentElement, head, body } = document;
  for (const holder of [documentElement, head, body].filter((each) => !holders.has(each))) {
    const isHead = holder === head;
    holders.add(holder);
    observer.observe(holder, { childList: true, subtree: isHead, characterData: isHead });
    for (const name of ADD_CHILD) intercept(holder, name, ownAdded);
  }
  // This is how a linked sheet tells that it has arrived, and how a <style> in a view is found.
  document.addEventListener('load', ({ target }) => confineElement(target), true);
}

function isHeld({ parentNode }: Node): boolean {
  return parentNode !== null && holders.has(parentNode);
}

/**
 * Only the direct caller counts. An element that React adds is also removed by React, whichever bundle caused the
 * render.
 */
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

/**
 * Removes the references to `element` that a library may have stored on the document under a symbol. They would keep
 * all of the library's code alive.
 */
function forget(element: Element): void {
  for (const { document } of windows) {
    for (const key of Object.getOwnPropertySymbols(document)) {
      const note: unknown = Reflect.get(document, key);
      if (note === element || Object.values(note ?? {}).includes(element)) Reflect.deleteProperty(document, key);
    }
  }
}

function settle(records: readonly MutationRecord[]): void {
  for (const { target, addedNodes, removedNodes } of records) {
    for (const node of removedNodes) {
      if (isHeld(node)) continue;
      owners.get(node)?.disown();
      owners.delete(node);
    }
    for (const node of [target, target.parentNode, ...addedNodes]) confineElement(node);
    const isFirst = target === document.head && [...addedNodes].some((node) => node === target.firstChild);
    if (isFirst && target.firstChild !== layerOrder) Element.prototype.prepend.call(target, layerOrder);
  }
  if (records.length > 0) sheetsChanged.emit();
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
  if (typeof result === 'number') ruleEdited.emit({ sheet, index: result, isInserted: true });
  else if (document.adoptedStyleSheets.includes(sheet)) sheetsChanged.emit();
  return result;
}

/**
 * Web components construct hundreds of sheets. So a bundle owns one resource for all of its sheets, which refers to
 * them only weakly.
 */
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
