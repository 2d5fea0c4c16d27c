import { workbench } from 'penumbra-rcp';
import { isKey } from 'penumbra-rcp/react';
import { type KeyboardEvent, type ReactNode, useId } from 'react';
import type { Row } from './useRows';

interface TreeProps {
  readonly rows: readonly Row[];
  readonly expanded: readonly string[];
  readonly selected: string | undefined;
  select(path: string | undefined): void;
  toggle(folder: string): void;
}

const scrollTo = (row: HTMLElement | null): void => void row?.scrollIntoView({ block: 'nearest' });
const takeStrayFocus = (tree: HTMLElement | null): void =>
  void (document.activeElement === document.body && tree?.focus());

export function Tree({ rows, expanded, selected, select, toggle }: TreeProps): ReactNode {
  const id = useId();
  const index = rows.findIndex(({ entry }) => entry.path === selected);
  const navigate = (event: KeyboardEvent): void => {
    const { entry, level = 0 } = rows[index] ?? {};
    const isOpen = entry && expanded.includes(entry.path);
    const go = (row: Row | undefined): void => row && select(row.entry.path);
    if (entry?.kind === 'folder' && isKey(event, isOpen ? 'Left' : 'Right')) toggle(entry.path);
    else if (isKey(event, 'Left')) go(rows.slice(0, index).findLast((row) => row.level < level));
    else if (isKey(event, 'Down')) go(rows[index + 1]);
    else if (isKey(event, 'Up')) go(rows[index - 1]);
    else if (isKey(event, 'Home', 'End')) go(rows.at(isKey(event, 'Home') ? 0 : -1));
    else return;
    event.preventDefault();
  };
  return (
    <div
      ref={takeStrayFocus}
      role="tree"
      aria-label="Files"
      aria-activedescendant={index < 0 ? undefined : id}
      tabIndex={0}
      className="pn-scroll navigator-tree"
      data-autofocus
      onKeyDown={navigate}
      onPointerDownCapture={({ target, currentTarget }) => target === currentTarget && select(undefined)}
    >
      {rows.map(({ entry: { name, path, kind }, level }) => (
        <div
          key={path}
          {...(path === selected && { id, ref: scrollTo })}
          role="treeitem"
          aria-level={level}
          aria-selected={path === selected}
          aria-expanded={kind === 'folder' ? expanded.includes(path) : undefined}
          className="pn-truncate"
          style={{ paddingLeft: level * 14 - 6 }}
          onPointerDown={() => select(path)}
          onClick={() => kind === 'folder' && toggle(path)}
          onDoubleClick={() => kind === 'file' && workbench.runCommand('example.files.navigator.open')}
        >
          {name}
        </div>
      ))}
    </div>
  );
}
