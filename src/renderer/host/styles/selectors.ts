/** Reads selectors as the browser spells them in `selectorText`. */

/** What may hold any character: an escape, or a string. */
const LITERAL = /\\.|"(?:[^"\\]|\\.)*"/gs;

/**
 * A selector with its outline. The outline is a copy of the same length, with `_` in place of everything in brackets or
 * quotes.
 */
interface Selector {
  readonly text: string;
  readonly outline: string;
  /** Whether it asks for a class or an id, other than in `:not()`. */
  readonly isNamed: boolean;
}

/** Adds `condition` to each selector that names no class and no id. The selectors of a CSS reset are of that kind. */
export function restrict(list: string, condition: string): string {
  if (/^[^,(["\\]*[.#][^,]*$/.test(list)) return list;
  const restricted = selectorsOf(list).map(({ text, outline, isNamed }) => {
    // Nothing can be asked of a shadow tree's host from inside.
    if (isNamed || outline.startsWith(':host') || text.includes(condition)) return text;
    const end = outline.includes('::') ? outline.indexOf('::') : text.length;
    return text.slice(0, end) + condition + text.slice(end);
  });
  return restricted.join(', ');
}

export function selectsBody(list: string): boolean {
  const isBody = ({ outline }: Selector): boolean => /(^| )body([.#:[]\S*)?$/.test(outline) && !outline.includes('::');
  return list.includes('body') && selectorsOf(list).some(isBody);
}

function selectorsOf(list: string): Selector[] {
  const plain = list.replace(LITERAL, (literal) => '_'.repeat(literal.length));
  const selectors: Selector[] = [];
  /** For each open bracket, whether a name in it counts. */
  const open: boolean[] = [];
  let [start, outline, isNamed] = [0, '', false];
  for (let at = 0; at <= plain.length; at++) {
    const character = plain[at];
    if (character === undefined || (character === ',' && open.length === 0)) {
      selectors.push({ text: list.slice(start, at).trimStart(), outline: outline.trimStart(), isNamed });
      [start, outline, isNamed] = [at + 1, '', false];
      continue;
    }
    if (character === ')' || character === ']') open.pop();
    outline += open.length === 0 ? character : '_';
    if (character === '(' || character === '[') open.push(open.at(-1) !== false && !plain.endsWith(':not', at));
    if (character === '.' || character === '#') isNamed ||= open.at(-1) !== false;
  }
  return selectors;
}
