import { isKey } from 'penumbra-rcp/react';
import { type KeyboardEvent, type ReactElement, useEffect, useId, useRef, useState } from 'react';
import './grid.css';
import type { Place, Table } from './table';

const ROW_HEIGHT = 24;
const PAGE = 20;
const STEPS: Record<string, readonly [down: number, right: number]> = {
  Up: [-1, 0],
  Down: [1, 0],
  Left: [0, -1],
  Right: [0, 1],
  PageUp: [-PAGE, 0],
  PageDown: [PAGE, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
  'Mod+Home': [-Infinity, -Infinity],
  'Mod+End': [Infinity, Infinity],
};

interface Props {
  readonly table: Table;
  readonly place: Place;
  moveTo(place: Place): void;
  setValue(value: string): void;
}

/** Draws the first row, the current one and those in sight. Each key typed in a cell goes to the document at once. */
export function Grid({ table, place, moveTo, setValue }: Props): ReactElement {
  const id = useId();
  const grid = useRef<HTMLDivElement>(null);
  const [top, setTop] = useState(0);
  /** While a cell is being edited, what Escape goes back to. */
  const [before, setBefore] = useState<string>();
  const value = table.values(place.row)[place.column]!;
  const cellId = `${id}-${place.row}-${place.column}`;
  useEffect(() => {
    document.getElementById(cellId)?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [cellId]);

  const step = (down: number, right: number): void => {
    const within = (index: number, count: number): number => Math.max(0, Math.min(index, count - 1));
    grid.current?.focus();
    moveTo({ row: within(place.row + down, table.rows.length), column: within(place.column + right, table.columns) });
  };
  const navigate = (event: KeyboardEvent): boolean => {
    const move = Object.entries(STEPS).find(([key]) => isKey(event, key))?.[1];
    const isShortcut = (event.ctrlKey || event.metaKey) && !event.getModifierState('AltGraph');
    const isCharacter = /^.$/u.test(event.key) && !isShortcut;
    if (move) step(...move);
    else if (isCharacter || isKey(event, 'Enter', 'F2')) setBefore(value);
    else return false;
    if (isCharacter) setValue(event.key);
    return true;
  };
  const finish = (event: KeyboardEvent): boolean => {
    if (isKey(event, 'Escape') && before !== value) setValue(before ?? value);
    if (!isKey(event, 'Escape', 'Enter', 'Tab', 'Shift+Tab')) return false;
    step(Number(isKey(event, 'Enter')), Number(isKey(event, 'Tab')) - Number(isKey(event, 'Shift+Tab')));
    return true;
  };

  const input = before !== undefined && (
    <textarea
      ref={focusAtEnd}
      aria-label={table.values(0)[place.column] || 'Cell'}
      value={value}
      onChange={(event) => setValue(event.target.value)}
      onBlur={() => setBefore(undefined)}
    />
  );
  const inSight = Array.from({ length: Math.ceil(screen.height / ROW_HEIGHT) }, (_, index) => top + index);
  const drawn = [...new Set([0, place.row, ...inSight])].filter((row) => row < table.rows.length).sort((a, b) => a - b);
  return (
    <div
      ref={grid}
      className="csv-grid"
      role="grid"
      aria-label="Table"
      aria-rowcount={table.rows.length}
      aria-activedescendant={cellId}
      tabIndex={0}
      data-autofocus
      onScroll={(event) => setTop(Math.floor(event.currentTarget.scrollTop / ROW_HEIGHT))}
      onKeyDown={(event) => (input ? finish(event) : navigate(event)) && event.preventDefault()}
    >
      <div role="rowgroup" style={{ height: table.rows.length * ROW_HEIGHT }}>
        {drawn.map((row) => (
          <div key={row} role="row" aria-rowindex={row + 1} style={{ top: row * ROW_HEIGHT, height: ROW_HEIGHT }}>
            <div role="rowheader">{row + 1}</div>
            {table.values(row).map((text, column) => {
              const isCurrent = row === place.row && column === place.column;
              return (
                <div
                  key={column}
                  id={`${id}-${row}-${column}`}
                  role={row === 0 && text ? 'columnheader' : 'gridcell'}
                  aria-selected={isCurrent}
                  onMouseDown={() => moveTo({ row, column })}
                  onDoubleClick={() => setBefore(before ?? text)}
                >
                  {(isCurrent && input) || text}
                </div>
              );
            })}
          </div>
        ))}
      </div>
    </div>
  );
}

function focusAtEnd(field: HTMLTextAreaElement | null): void {
  field?.focus();
  field?.setSelectionRange(field.value.length, field.value.length);
}
