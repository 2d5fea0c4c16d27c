/** All style sheets and fonts live in the main window. Every other window has copies, which follow each change. */
import { whenLoaded } from '../loading';
import { addedFonts, bundleOf, ruleEdited, sheetsChanged } from '../styles';
import { confineSheet } from '../styles/resets';

const SHEETS = ':is(html, head, body) > :is(style, link[rel~=stylesheet])';

type Source = HTMLStyleElement | HTMLLinkElement;

interface Copy {
  readonly element: Source;
  /** An element gets a new sheet whenever its text or its address changes. */
  readonly of: CSSStyleSheet | null;
}

/** Resolves once the sheets that the main window links to have arrived in `target` too. */
export async function mirrorLook(target: Document, signal: AbortSignal): Promise<void> {
  const { head } = target;
  // A library may add its styles to the head of its view's document. Give it the main head, or the styles would be lost
  // when the view moves.
  Object.defineProperty(target, 'head', { get: () => document.head });
  const copies = new Map<Source, Copy>();
  const fonts = new Set<FontFace>();
  const update = (): void => {
    copySheets(head, copies);
    copyConstructed(target);
    copyFonts(target, fonts);
  };
  const stops = [
    sheetsChanged.on(update),
    ruleEdited.on(({ sheet, index, isInserted }) => {
      const copy = copies.get(sheet.ownerNode as Source);
      if (document.adoptedStyleSheets.includes(sheet)) return copyConstructed(target);
      if (copy?.of !== sheet || !(copy.element instanceof HTMLStyleElement)) return;
      if (isInserted) insertCopy(copy.element.sheet, sheet.cssRules[index], index);
      else copy.element.sheet?.deleteRule(index);
    }),
    mirrorAttributes(document.documentElement, target.documentElement),
  ];
  signal.addEventListener('abort', () => stops.forEach((stop) => stop()));
  update();
  // A sheet from another host may take any time.
  await Promise.all([...head.querySelectorAll('link')].filter(({ href }) => href.startsWith(origin)).map(whenLoaded));
}

function copySheets(head: HTMLElement, copies: Map<Source, Copy>): void {
  const sources = new Set(document.querySelectorAll<Source>(SHEETS));
  for (const [source, { element, of }] of copies) {
    const isCurrent =
      source instanceof HTMLLinkElement ? source.href === element.getAttribute('href') : source.sheet === of;
    if (sources.has(source) && isCurrent) continue;
    element.remove();
    copies.delete(source);
  }
  let previous: Element | undefined;
  for (const source of sources) {
    if (!copies.has(source)) copies.set(source, copyOf(source, head, previous));
    previous = copies.get(source)?.element;
  }
}

function copyOf(source: Source, head: HTMLElement, previous: Element | undefined): Copy {
  const element = document.createElement(source.localName) as Source;
  const bundle = bundleOf(source);
  const confine = (): void => {
    if (bundle || source.hasAttribute('data-precedence')) confineSheet(element.sheet, bundle);
  };
  element.media = source.media;
  if (source instanceof HTMLLinkElement) {
    Object.assign(element, { rel: 'stylesheet', crossOrigin: source.crossOrigin, href: source.href });
  } else element.textContent = source.textContent;
  element.addEventListener('load', confine);
  Node.prototype.insertBefore.call(head, element, previous ? previous.nextSibling : head.firstChild);
  // Copying the element's text is preferred, since a rule's `cssText` loses some shorthands. The rules are copied one
  // by one only if the text does not account for them all.
  const [from, to] = [source.sheet, element.sheet];
  if (source instanceof HTMLStyleElement && from && to && from.cssRules.length !== to.cssRules.length) {
    while (to.cssRules.length > 0) to.deleteRule(to.cssRules.length - 1);
    for (const rule of from.cssRules) insertCopy(to, rule, to.cssRules.length);
  } else confine();
  return { element, of: from };
}

/** A rule that cannot be read back leaves an empty one, so that the later ones keep their positions. */
function insertCopy(sheet: CSSStyleSheet | null, rule: CSSRule | undefined, index: number): void {
  try {
    sheet?.insertRule(rule?.cssText ?? '', index);
  } catch {
    sheet?.insertRule('@media not all {}', Math.min(index, sheet.cssRules.length));
  }
}

/** A constructed sheet can be adopted only by the document that made it. */
function copyConstructed(target: Document): void {
  const own = target.defaultView;
  if (!own || document.adoptedStyleSheets.length + target.adoptedStyleSheets.length === 0) return;
  target.adoptedStyleSheets = document.adoptedStyleSheets.map((sheet) => {
    const copy = new own.CSSStyleSheet();
    copy.replaceSync(Array.from(sheet.cssRules, ({ cssText }) => cssText).join('\n'));
    return copy;
  });
}

/**
 * Copies the fonts that code has added, and notes them in `copied`. A font from a style sheet comes with the sheet's
 * copy.
 */
function copyFonts(target: Document, copied: Set<FontFace>): void {
  const { add } = Object.getPrototypeOf(target.fonts) as FontFaceSet;
  for (const font of copied) if (!addedFonts.has(font) && copied.delete(font)) target.fonts.delete(font);
  for (const font of addedFonts) if (!copied.has(font) && copied.add(font)) add.call(target.fonts, font);
}

/** The theme and the language are attributes of `<html>`. Returns the function that stops following them. */
function mirrorAttributes(source: Element, target: Element): () => void {
  const copy = (name: string): void => {
    const value = source.getAttribute(name);
    if (value === null) target.removeAttribute(name);
    else target.setAttribute(name, value);
  };
  const observer = new MutationObserver((records) => records.forEach(({ attributeName }) => copy(attributeName ?? '')));
  observer.observe(source, { attributes: true });
  source.getAttributeNames().forEach(copy);
  return () => observer.disconnect();
}
