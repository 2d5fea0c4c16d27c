import { defaultRangeExtractor, type Range, useVirtualizer } from '@tanstack/react-virtual';
import { isKey } from 'penumbra-rcp/react';
import { type KeyboardEvent, type ReactNode, useCallback, useEffect, useId, useRef } from 'react';

const ROW_HEIGHT = 24;

export interface ListProps<Item> {
  readonly label: string;
  readonly items: readonly Item[];
  readonly selected: number;
  keyOf(item: Item): string;
  row(item: Item): ReactNode;
  /** Makes the list a tree. A leaf is neither expanded nor collapsed. */
  branchOf?(item: Item): {
    'aria-level': number;
    'aria-expanded'?: boolean;
    'aria-posinset': number;
    'aria-setsize': number;
  };
  onSelect(item: Item): void;
  /** Enter was pressed. */
  onOpen(): void;
  onDoubleClick?(item: Item): void;
}

/** A list box of any length: only the rows in sight and the selected one are in the page. */
export function List<Item>(props: ListProps<Item>): ReactNode {
  const { label, items, selected, keyOf, row, branchOf, onSelect, onOpen, onDoubleClick } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  // oxlint-disable-next-line react/incompatible-library -- bundles do not go through the React compiler
  const list = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    rangeExtractor: useCallback(
      (range: Range) => [...new Set([...defaultRangeExtractor(range), selected])].sort((a, b) => a - b),
      [selected],
    ),
    overscan: 8,
  });
  const selectedKey = keyOf(items[selected]!);
  // A new selection is scrolled to once, as soon as the list is in sight. Rows that come and go above it scroll nothing.
  const scrolledTo = useRef<string>(undefined);
  useEffect(() => {
    if (scrolledTo.current === selectedKey || !list.scrollRect?.height) return;
    scrolledTo.current = selectedKey;
    list.scrollToIndex(selected);
  });

  const onKeyDown = (event: KeyboardEvent): void => {
    const page = Math.max(1, Math.floor(event.currentTarget.clientHeight / ROW_HEIGHT) - 1);
    const steps = {
      Up: -1,
      Down: 1,
      PageUp: -page,
      PageDown: page,
      Home: -Infinity,
      End: Infinity,
      Enter: 0,
    };
    const step = Object.entries(steps).find(([key]) => isKey(event, key, `Shift+${key}`))?.[1];
    if (step === undefined) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(items.length - 1, selected + step));
    onSelect(items[index]!);
    list.scrollToIndex(index);
    if (isKey(event, 'Enter')) onOpen();
  };

  return (
    <div
      ref={scroller}
      role={branchOf ? 'tree' : 'listbox'}
      aria-label={label}
      aria-activedescendant={`${id}-${selected}`}
      tabIndex={0}
      className="pw-list"
      data-autofocus
      onKeyDown={onKeyDown}
    >
      <div style={{ height: list.getTotalSize() }}>
        {list.getVirtualItems().map(({ index, start }) => (
          <div
            key={keyOf(items[index]!)}
            id={`${id}-${index}`}
            role={branchOf ? 'treeitem' : 'option'}
            aria-selected={index === selected}
            aria-posinset={index + 1}
            aria-setsize={items.length}
            {...branchOf?.(items[index]!)}
            className="pw-row"
            style={{ top: start, height: ROW_HEIGHT }}
            onClick={() => onSelect(items[index]!)}
            onDoubleClick={() => onDoubleClick?.(items[index]!)}
            onContextMenu={() => onSelect(items[index]!)}
          >
            {row(items[index]!)}
          </div>
        ))}
      </div>
    </div>
  );
}
