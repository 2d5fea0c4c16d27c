import { messages } from 'penumbra-rcp';
import { isKey } from 'penumbra-rcp/react';
import { type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import { useEffectEvent, useLayoutEffect, useMemo, useRef, useState, useSyncExternalStore } from 'react';
import { Icon } from '../Icon';
import { Kept, Published } from '../Kept';
import { List } from '../List';
import { ROW_HEIGHT } from '../useRows';
import { Branches, pathOf, type Row } from './branches';
import { useTyping } from './useTyping';

export interface TreeProps<Node> {
  /** What a screen reader calls the tree. */
  readonly label: string;
  /** The top nodes. Whenever this is a new value, the open nodes are asked for their children again. */
  readonly roots: readonly Node[] | Promise<readonly Node[]>;
  /** Tells the node from every other in the tree, also after a restart. */
  keyOf(node: Node): string;
  /** What the row shows, and what typing finds it by. */
  textOf(node: Node): string;
  hasChildren(node: Node): boolean;
  /** Called when the node is opened. If it fails, the row shows the error's message. */
  childrenOf(node: Node): readonly Node[] | Promise<readonly Node[]>;
  /** Draws the row in place of its text. */
  row?(node: Node): ReactNode;
  /** What stands in a tree without nodes. */
  readonly empty?: ReactNode;
  /** Whether nodes start open. */
  readonly expanded?: boolean;
  /** The keys from a root down to the selected node, whose ancestors then open. Without it, the tree keeps track. */
  readonly selected?: readonly string[];
  /** Publishes the selected node as the view's selection, with this kind. */
  readonly selectionKind?: string | ((node: Node) => string);
  /** Keeps the open nodes and the selection in the view's state, under this name. */
  readonly stateKey?: string;
  /** A click below the last row selects nothing, which gives an empty path. */
  onSelect?(path: readonly string[], node: Node | undefined): void;
  /** Enter was pressed on a node, or a leaf was double-clicked. A double click opens or closes any other node. */
  onOpen?(node: Node): void;
}

/** The nodes that the user has opened or closed, the latest last. */
type Toggles = readonly (readonly [key: string, isOpen: boolean])[];

interface State {
  readonly toggles: Toggles;
  readonly path: readonly string[];
  setToggles(toggles: Toggles): void;
  setPath(path: readonly string[]): void;
}

/** Well below what a view's state may hold. */
const MOST_KEPT_CHARACTERS = 400_000;

/** A tree of any size that fills its parent. Only the rows in sight are in the page. */
export function Tree<Node>(props: TreeProps<Node>): ReactNode {
  const { stateKey, selected } = props;
  return (
    <Kept<Toggles> name={stateKey && `${stateKey}.open`} initial={[]}>
      {(toggles, setToggles) => (
        <Kept<readonly string[]> name={stateKey && `${stateKey}.selected`} initial={[]}>
          {(path, setPath) => <Nodes {...props} {...{ toggles, setToggles, setPath }} path={selected ?? path} />}
        </Kept>
      )}
    </Kept>
  );
}

function Nodes<Node>(props: TreeProps<Node> & State): ReactNode {
  const { label, roots, expanded = false, toggles, path, selectionKind, textOf, row = textOf } = props;
  const root = useRef<HTMLDivElement>(null);
  const [branches] = useState(() => new Branches<Node>());
  const version = useSyncExternalStore(branches.subscribe, branches.getVersion);
  const chosen = useMemo(() => new Map(toggles), [toggles]);
  const isOpen = (key: string): boolean => chosen.get(key) ?? expanded;
  // oxlint-disable-next-line react/exhaustive-deps, react-hooks/exhaustive-deps -- functions written inline must not cost a walk
  const [top, rows] = useMemo(() => branches.flatten(props, isOpen), [branches, roots, chosen, expanded, version]);
  const selectedKey = path.at(-1);
  const index = useMemo(() => rows.findIndex(({ key }) => key === selectedKey), [rows, selectedKey]);
  const current = rows[index];

  const setOpen = (keys: readonly string[], open: boolean): void => {
    const others = toggles.filter(([key]) => !keys.includes(key));
    props.setToggles(latestOf([...others, ...keys.map((key) => [key, open] as const)]));
  };
  const openAncestors = useEffectEvent(() => {
    const closed = path.slice(0, -1).filter((key) => !isOpen(key));
    if (closed.length > 0) setOpen(closed, true);
  });
  useLayoutEffect(() => {
    openAncestors();
  }, [selectedKey]);

  const select = (one: Row<Node> | undefined): void => {
    props.setPath(pathOf(one));
    props.onSelect?.(pathOf(one), one?.node);
  };
  const toggle = (one: Row<Node>): void => {
    select(one);
    if (one.expanded !== undefined) setOpen([one.key], !one.expanded);
  };
  const open = (one: Row<Node>): void => (one.expanded === undefined ? props.onOpen?.(one.node) : toggle(one));
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!current || !isKey(event, 'Left', 'Right')) return;
    event.preventDefault();
    const closes = isKey(event, 'Left');
    const next = closes ? current.parent : rows[index + 1];
    if (current.expanded === closes) toggle(current);
    else if (next && (closes || next.parent === current)) select(next);
  };
  useTyping(root, (word) => {
    // The first letter searches from the next row. Further letters keep the current row if it still matches.
    const from = word.length > 1 ? index : index + 1;
    const fits = ({ node }: Row<Node>): boolean => textOf(node).toLowerCase().startsWith(word.toLowerCase());
    const found = rows.find((one, at) => at >= from && fits(one)) ?? rows.find(fits);
    if (found) select(found);
  });
  const deselect = ({ target, nativeEvent }: MouseEvent): void => {
    const element = target as Element;
    if (element.role === 'tree' && nativeEvent.offsetY > rows.length * ROW_HEIGHT) select(undefined);
  };

  const kind = typeof selectionKind === 'function' ? current && selectionKind(current.node) : selectionKind;
  return (
    <div ref={root} className="pw-tree" onKeyDown={onKeyDown} onMouseDown={deselect}>
      {selectionKind && <Published kind={kind} items={current ? [current.node] : []} />}
      <List<Row<Node>>
        label={label}
        items={rows}
        selected={index}
        keyOf={({ key }) => key}
        branchOf={(one) => ({
          'aria-level': one.level,
          'aria-expanded': one.expanded,
          'aria-posinset': one.position,
          'aria-setsize': one.among,
          'aria-busy': one.branch?.isLoading,
        })}
        row={(one) => (
          <>
            <span
              className="pw-twisty"
              style={{ marginLeft: 14 * one.level - 18 }}
              onClick={() => toggle(one)}
              onDoubleClick={(event) => event.stopPropagation()}
            >
              {one.expanded !== undefined && <Icon name="right" />}
            </span>
            {row(one.node)}
            <Note {...one.branch} />
          </>
        )}
        onSelect={select}
        onOpen={(one) => (props.onOpen ? props.onOpen(one.node) : toggle(one))}
        onDoubleClick={open}
      />
      {rows.length === 0 && (
        <div className="pn-empty">{top.isLoading || top.error ? <Note {...top} /> : props.empty}</div>
      )}
    </div>
  );
}

function Note({ isLoading, error }: { isLoading?: boolean; error?: string }): ReactNode {
  if (isLoading) return <span className="pw-loading pn-muted">{messages.get('tree.loading')}</span>;
  return (
    error && (
      <span role="alert" className="pw-failure pn-error" title={error}>
        {error}
      </span>
    )
  );
}

function latestOf(toggles: Toggles): Toggles {
  let characters = 0;
  return toggles.slice(toggles.findLastIndex(([key]) => (characters += key.length + 12) > MOST_KEPT_CHARACTERS) + 1);
}
