import { isKey } from 'penumbra-rcp/react';
import { type AriaAttributes, type KeyboardEvent, type ReactNode, useId, useRef } from 'react';
import { ROW_HEIGHT, useRows, useScrollOnce } from './useRows';

interface ListProps<Item> {
  readonly label: string;
  readonly items: readonly Item[];
  /** An index, or -1. */
  readonly selected: number;
  keyOf(item: Item): string;
  row(item: Item): ReactNode;
  /** Makes the list a tree. */
  branchOf?(item: Item): AriaAttributes;
  onSelect(item: Item): void;
  /** Enter was pressed. */
  onOpen(item: Item): void;
  onDoubleClick(item: Item): void;
}

/** A list box of any length: only the rows in sight and the selected one are in the page. */
export function List<Item>(props: ListProps<Item>): ReactNode {
  const { label, items, selected, keyOf, row, branchOf, onSelect, onOpen, onDoubleClick } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useRows(scroller, items.length, selected);
  // The selection is known by its key, so the list does not scroll when rows come or go above it.
  useScrollOnce(rows, selected < 0 ? undefined : keyOf(items[selected]!), () => rows.scrollTo(selected));

  const onKeyDown = (event: KeyboardEvent): void => {
    const steps = {
      Up: -1,
      Down: 1,
      PageUp: -rows.page,
      PageDown: rows.page,
      Home: -Infinity,
      End: Infinity,
      Enter: 0,
    };
    const step = Object.entries(steps).find(([key]) => isKey(event, key, `Shift+${key}`))?.[1];
    if (step === undefined || items.length === 0) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(items.length - 1, selected + step));
    onSelect(items[index]!);
    rows.scrollTo(index);
    if (isKey(event, 'Enter') && index === selected) onOpen(items[index]!);
  };

  return (
    <div
      ref={scroller}
      role={branchOf ? 'tree' : 'listbox'}
      aria-label={label}
      aria-activedescendant={selected < 0 ? undefined : `${id}-${selected}`}
      tabIndex={0}
      className="pw-list"
      data-autofocus
      onKeyDown={onKeyDown}
    >
      <div style={{ height: rows.height }}>
        {rows.drawn.map((index) => (
          <div
            key={keyOf(items[index]!)}
            id={`${id}-${index}`}
            role={branchOf ? 'treeitem' : 'option'}
            aria-selected={index === selected}
            aria-posinset={index + 1}
            aria-setsize={items.length}
            {...branchOf?.(items[index]!)}
            className="pw-row"
            style={{ top: rows.topOf(index), height: ROW_HEIGHT }}
            onClick={() => onSelect(items[index]!)}
            onDoubleClick={() => onDoubleClick(items[index]!)}
            onContextMenu={() => onSelect(items[index]!)}
          >
            {row(items[index]!)}
          </div>
        ))}
      </div>
    </div>
  );
}
