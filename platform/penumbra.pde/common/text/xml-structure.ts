/** Adds, removes and moves elements, in the layout that the file has. */
import { insertAt, splice, swap } from './splice';
import { type Element, everyElement, indentAt } from './xml';
import { escapeText, escapeValue } from './xml-values';

/** An element that is yet to be written. */
export interface Draft {
  readonly name: string;
  readonly attributes?: Readonly<Record<string, string>>;
  readonly children?: readonly Draft[];
  readonly text?: string;
}

/** A file after a change, and the key of the element that the change was about. */
export interface Placed {
  readonly text: string;
  readonly key: string;
}

interface Layout {
  /** One level of indentation. */
  readonly step: string;
  /**
   * The whitespace that puts an attribute on a line of its own, without its element's indent. Absent if the file does
   * not wrap attributes.
   */
  readonly hang?: string;
  readonly prefix: string;
}

const TRAILING_COMMENT = /[ \t]*<!--(?:(?!-->).)*-->(?=[ \t]*\n)/y;

function write({ name, attributes = {}, children = [], text }: Draft, indent: string, layout: Layout): string {
  const tag = name.startsWith('meta.') ? name : layout.prefix + name;
  const gap = layout.hang === undefined ? ' ' : `\n${indent}${layout.hang}`;
  const pairs = Object.entries(attributes).map(([key, value]) => `${gap}${key}="${escapeValue(value)}"`);
  const opening = `<${tag}${pairs.join('')}`;
  if (text !== undefined) return `${opening}>${escapeText(text)}</${tag}>`;
  const inner = indent + layout.step;
  const lines = children.map((child) => `\n${inner}${write(child, inner, layout)}`);
  return lines.length === 0 ? `${opening}/>` : `${opening}>${lines.join('')}\n${indent}</${tag}>`;
}

function indentOf(element: Element | undefined): string | undefined {
  return element && indentAt(element.source, element.start);
}

/** The indent of the line on which the element starts. */
function lineIndentOf(element: Element | undefined): string {
  return element ? (indentOf(element) ?? lineIndentOf(element.parent)) : '';
}

function layoutOf(parent: Element, neighbour: Element): Layout {
  let root = parent;
  while (root.parent) root = root.parent;
  const stepOf = (one: Element): string => indentOf(one)?.slice(lineIndentOf(one.parent).length) ?? '';
  const indented = [neighbour, ...everyElement(root)].find((one) => one.parent && stepOf(one));
  const [first] = neighbour.attributes.values();
  return {
    step: indented ? stepOf(indented) : '  ',
    hang: /\n([ \t]*)$/.exec(first?.gap ?? '')?.[1]?.slice(lineIndentOf(neighbour).length),
    prefix: parent.tag.slice(0, -parent.name.length),
  };
}

/** Makes `draft` the child of `parent` at `index`; by default, the last. */
export function insertChild(parent: Element, draft: Draft, index: number = parent.children.length): Placed {
  const { source, children, content, end, tag } = parent;
  const [before, after] = [children[index - 1], children[index]];
  const layout = layoutOf(parent, before ?? after ?? parent);
  const outer = lineIndentOf(parent);
  const indent = indentOf(before ?? after) ?? outer + layout.step;
  const line = `\n${indent}${write(draft, indent, layout)}`;
  const placed = (text: string): Placed => ({ text, key: `${parent.key}/${index}` });

  if (!content) return placed(splice(source, { start: end - 2, end }, `>${line}\n${outer}</${tag}>`));
  if (!before) {
    const breaks = /^[ \t]*\n/.test(source.slice(content.start, content.end));
    const gap = after && !parent.parent ? '\n' : '';
    return placed(insertAt(source, content.start, line + gap + (breaks ? '' : `\n${after ? indent : outer}`)));
  }
  const isSpaced =
    index === 1 ? !parent.parent : /\n[ \t]*\n/.test(source.slice(children[index - 2]!.end, before.start));
  TRAILING_COMMENT.lastIndex = before.end;
  const at = TRAILING_COMMENT.test(source) ? TRAILING_COMMENT.lastIndex : before.end;
  return placed(insertAt(source, at, (isSpaced ? '\n' : '') + line));
}

/**
 * Removes an element, and its lines too if nothing else is on them. A parent that is left empty becomes `<a/>`.
 * Comments around the element stay.
 */
export function removeElement(element: Element): string {
  const { source, start, end, parent } = element;
  const around = parent?.parent && parent.content;
  if (around && !(source.slice(around.start, start) + source.slice(end, around.end)).trim())
    return splice(source, { start: around.start - 1, end: parent.end }, '/>');
  const indent = indentOf(element);
  const rest = /^[ \t]*\n/.exec(source.slice(end))?.[0];
  if (indent === undefined || rest === undefined) return splice(source, element, '');
  const [above, below] = [source.slice(0, start - indent.length), source.slice(end + rest.length)];
  const blankBelow = /^[ \t]*\n/.exec(below)?.[0];
  if (above.endsWith('\n\n') && (blankBelow || parent?.children.at(-1) === element)) return above.slice(0, -1) + below;
  return above + (blankBelow && parent?.children[0] === element ? below.slice(blankBelow.length) : below);
}

/** Has two children of one parent change places, each with the comments above it. */
export function swapElements(element: Element, other: Element): Placed {
  const spanOf = ({ lead, end }: Element): { start: number; end: number } => ({ start: lead, end });
  return { text: swap(element.source, spanOf(element), spanOf(other)), key: other.key };
}

/** Changes the name in both of its tags. */
export function renameElement({ source, start, content, tag, name }: Element, next: string): string {
  const rename = (text: string, at: number): string =>
    splice(text, { start: at + tag.length - name.length, end: at + tag.length }, next);
  return rename(content ? rename(source, content.end + 2) : source, start + 1);
}
