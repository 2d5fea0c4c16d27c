/** A package of its own, so that no launch loads it. */
import { isKey } from 'penumbra-rcp/react';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import { Icon } from './Icon';
import { List } from './List';
import './tree.css';

export interface TreeNode {
  /** It begins with its parent's key and a slash. */
  readonly key: string;
  readonly children: readonly this[];
}

export interface TreeProps<Node> {
  readonly label: string;
  /** At least one. */
  readonly roots: readonly Node[];
  /** A key. The nodes above it are expanded. While no node has it, the first stands in. */
  readonly selected: string | undefined;
  /** How many rows it shows before it scrolls. By default it fills its parent. */
  readonly mostRows?: number;
  /** Whether all nodes start expanded. By default they do in a small tree. */
  readonly expanded?: boolean;
  row(node: Node): ReactNode;
  onSelect(node: Node): void;
  /** For Enter and a double click. */
  onOpen(node: Node): void;
}

interface Row<Node> {
  readonly node: Node;
  readonly parent?: Node;
  readonly level: number;
  readonly position: number;
  readonly among: number;
  readonly expanded?: boolean;
}

/** A tree with more nodes than this starts collapsed. */
const FEW = 60;

function countNodes(nodes: readonly TreeNode[]): number {
  return nodes.reduce((sum, { children }) => sum + 1 + countNodes(children), 0);
}

export function Tree<Node extends TreeNode>(props: TreeProps<Node>): ReactNode {
  const { label, roots, selected, mostRows, row, onSelect, onOpen } = props;
  const [isSmall] = useState(() => countNodes(roots) <= FEW);
  const [chosen, setChosen] = useState<ReadonlyMap<string, boolean>>(new Map());
  const above = [...(selected ?? '').matchAll(/\//g)].map(({ index }) => selected!.slice(0, index));
  if (above.some((key) => !chosen.get(key)))
    setChosen(new Map([...chosen, ...above.map((key) => [key, true] as const)]));

  const flatten = (nodes: readonly Node[], level: number, parent?: Node): Row<Node>[] =>
    nodes.flatMap((node, index) => {
      const expanded = node.children.length > 0 ? (chosen.get(node.key) ?? props.expanded ?? isSmall) : undefined;
      const own = { node, parent, level, position: index + 1, among: nodes.length, expanded };
      return expanded ? [own, ...flatten(node.children, level + 1, node)] : [own];
    });
  const rows = flatten(roots, 1);
  const index = Math.max(
    0,
    rows.findIndex(({ node }) => node.key === selected),
  );
  const current = rows[index]!;

  const toggle = ({ node, expanded }: Row<Node>): void => {
    onSelect(node);
    setChosen(new Map(chosen).set(node.key, !expanded));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!isKey(event, 'Left', 'Right')) return;
    event.preventDefault();
    const closes = isKey(event, 'Left');
    const next = closes ? current.parent : current.node.children[0];
    if (current.expanded === closes) toggle(current);
    else if (next) onSelect(next);
  };

  return (
    <div
      className="pw-tree"
      style={{ height: mostRows && `calc(${Math.min(rows.length, mostRows)} * var(--pn-row-height))` }}
      onKeyDown={onKeyDown}
      onDoubleClick={({ target }) => {
        if (!(target as Element).closest('.pw-row') || (target as Element).closest('.pw-twisty')) return;
        if (current.expanded === undefined) onOpen(current.node);
        else toggle(current);
      }}
    >
      <List
        label={label}
        items={rows}
        selected={index}
        keyOf={({ node }) => node.key}
        branchOf={({ level, expanded, position, among }) => ({
          'aria-level': level,
          'aria-expanded': expanded,
          'aria-posinset': position,
          'aria-setsize': among,
        })}
        row={(one) => (
          <>
            <span className="pw-twisty" style={{ marginLeft: 14 * one.level - 18 }} onClick={() => toggle(one)}>
              {one.expanded !== undefined && <Icon name="right" />}
            </span>
            {row(one.node)}
          </>
        )}
        onSelect={({ node }) => onSelect(node)}
        onOpen={() => onOpen(current.node)}
      />
    </div>
  );
}
