/** Where in its structure a position of an XML text is, even while the text is not well formed. */
import { ensureSyntaxTree, syntaxTree } from '@codemirror/language';
import type { EditorState } from '@codemirror/state';
import type { SyntaxNode } from '@lezer/common';

export interface Tag {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
}

export type XmlSpot = {
  readonly from: number;
  readonly to: number;
  /** From the root inwards. */
  readonly ancestors: readonly Tag[];
} & (
  | { readonly kind: 'content' | 'element'; readonly siblings: readonly string[]; readonly furnished: boolean }
  | { readonly kind: 'attribute'; readonly tag: Tag; readonly furnished: boolean }
  | { readonly kind: 'value'; readonly tag: Tag; readonly attribute: string }
);

const PARSE_MS = 200;

export function xmlSpotAt(state: EditorState, position: number): XmlSpot | undefined {
  const tree = ensureSyntaxTree(state, state.doc.length, PARSE_MS) ?? syntaxTree(state);
  const around = outwards(tree.resolveInner(position, -1));
  const open = around.filter((node) => position < node.to || !isClosed(node));
  if (open.some(({ name }) => /^(Comment|Cdata|ProcessingInst|DoctypeDecl|.*CloseTag)$/.test(name))) return undefined;
  const tagNode = open.find(({ name }) => name === 'OpenTag' || name === 'SelfClosingTag');
  const [parent, ...outer] = open.filter((node) => node.name === 'Element').slice(tagNode ? 1 : 0);
  const ancestors = (parent ? [parent, ...outer] : []).map((each) => readTag(state, each.firstChild)).reverse();
  const { from, to, after } = nameAround(state, position);

  if (!tagNode || from === tagNode.from + 1) {
    const others = parent?.getChildren('Element').filter((each) => each.from !== tagNode?.from) ?? [];
    const siblings = others.map((each) => readTag(state, each.firstChild).name);
    const furnished = tagNode !== undefined && /^\s*(\/?>|[\w:.-]+\s*=)/.test(after);
    return { kind: tagNode ? 'element' : 'content', from, to, ancestors, siblings, furnished };
  }
  const tag = readTag(state, tagNode);
  const value = around.find(({ name }) => name === 'AttributeValue');
  if (value) {
    const line = state.doc.lineAt(value.from);
    const quote = state.sliceDoc(value.from, value.from + 1);
    const [inside = ''] = state.sliceDoc(value.from + 1, line.to).split(new RegExp(`[${quote}<>]|/>`), 1);
    const [start, end] = [value.from + 1, value.from + 1 + inside.length];
    const attribute = textOf(state, value.parent?.getChild('AttributeName'));
    return position <= end ? { kind: 'value', from: start, to: end, ancestors, tag, attribute } : undefined;
  }
  if (!/\s/.test(state.sliceDoc(from - 1, from))) return undefined;
  return { kind: 'attribute', from, to, ancestors, tag, furnished: /^\s*=/.test(after) };
}

function outwards(node: SyntaxNode | null): SyntaxNode[] {
  const nodes: SyntaxNode[] = [];
  for (let at = node; at; at = at.parent) nodes.push(at);
  return nodes;
}

/** Whether what is typed at a node's end lies outside it. */
function isClosed({ name, lastChild, type }: SyntaxNode): boolean {
  if (name === 'Element') return lastChild?.name === 'CloseTag' || lastChild?.lastChild?.name === 'SelfCloseEndTag';
  return !type.isError && !lastChild?.type.isError && name !== 'StartCloseTag';
}

function nameAround({ doc }: EditorState, position: number): { from: number; to: number; after: string } {
  const before = doc.sliceString(Math.max(0, position - 100), position);
  const after = doc.sliceString(position, position + 200);
  const [head = '', tail = ''] = [/[\w:.-]*$/.exec(before)?.[0], /^[\w:.-]*/.exec(after)?.[0]];
  return { from: position - head.length, to: position + tail.length, after: after.slice(tail.length) };
}

function readTag(state: EditorState, tag: SyntaxNode | null): Tag {
  const attributes = (tag?.getChildren('Attribute') ?? []).map((node): [string, string] => [
    textOf(state, node.getChild('AttributeName')),
    textOf(state, node.getChild('AttributeValue')).slice(1, -1).trim(),
  ]);
  return { name: textOf(state, tag?.getChild('TagName')), attributes: new Map(attributes) };
}

function textOf(state: EditorState, node: SyntaxNode | null | undefined): string {
  return node ? state.sliceDoc(node.from, node.to) : '';
}
