/**
 * Confines a bundle's CSS reset to its own views. Each rule without a class or an id gets an extra condition, which
 * does not change its specificity. The condition holds in the bundle's views, and outside the workbench, where
 * libraries put their pop-ups.
 */
import { restrict, selectsBody } from './selectors';

/** What a view takes from a rule for `body`, as if it were the page. */
const PAGE_LOOK = [
  'background',
  'background-color',
  'color',
  'font',
  'font-family',
  'font-size',
  'font-weight',
  'letter-spacing',
  'line-height',
];

const confined = new WeakSet<CSSStyleSheet>();

/**
 * A selector for the views that have the bundle in `data-styles`. Without a bundle, it selects all views but the
 * platform's.
 */
function viewsOf(bundle: string | undefined): string {
  return bundle ? `[data-styles~="${CSS.escape(bundle)}"]` : '[data-styles]:not([data-styles^="penumbra."])';
}

export function confineSheet(sheet: CSSStyleSheet | null, bundle: string | undefined): void {
  if (!sheet || !isReadable(sheet)) return;
  const isNew = !confined.has(sheet);
  confined.add(sheet);
  // An imported sheet arrives later than the rest.
  for (const rule of sheet.cssRules) if (isNew || rule instanceof CSSImportRule) confineRule(rule, bundle);
}

export function confineRule(rule: CSSRule, bundle: string | undefined): void {
  if (rule instanceof CSSImportRule) return confineSheet(rule.styleSheet, bundle);
  const views = viewsOf(bundle);
  if (rule instanceof CSSStyleRule) {
    const { selectorText } = rule;
    const restricted = restrict(selectorText, `:where(:not(#root, #root *), ${views} *)`);
    if (selectsBody(selectorText)) passOnLook(rule, views);
    if (restricted === selectorText) return;
    rule.selectorText = restricted;
  } else if (!(rule instanceof CSSGroupingRule)) return;
  for (const inner of rule.cssRules) confineRule(inner, bundle);
}

/**
 * Gives the views the look of a rule for `body`. The new rule is nested in the old one, since libraries rely on the
 * positions of their rules.
 */
function passOnLook(rule: CSSStyleRule, views: string): void {
  const look = PAGE_LOOK.map((name) => [name, rule.style.getPropertyValue(name)]).filter(([, value]) => value);
  if (look.length === 0) return;
  rule.insertRule(`& .wb-view:has(> ${views}) { ${look.map((declaration) => declaration.join(': ')).join('; ')} }`);
}

/** A sheet from another host cannot be read, unless its link has `crossorigin`. */
function isReadable(sheet: CSSStyleSheet): boolean {
  try {
    return Boolean(sheet.cssRules);
  } catch {
    return false;
  }
}
