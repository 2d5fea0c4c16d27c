import { type MouseEvent, type ReactNode, useId, useMemo, useRef } from 'react';
import { Kept, Published } from '../Kept';
import { rangeWith, ROW_HEIGHT, useRows, useScrollOnce } from '../useRows';
import { contains, type Place } from './cells';
import { Heading } from './Heading';
import type { TableProps } from './types';
import { useKeys } from './useKeys';
import { type Sheet, type TableState, useSheet } from './useSheet';

const USUAL_WIDTH = 150;
const LEAST_WIDTH = 32;
/** No cell has room for more, and a long text is slow to lay out. */
const MOST_DRAWN_CHARACTERS = 1000;

/** A table of any size that fills its parent. Only the cells in sight are in the page. */
export function Table<Row>(props: TableProps<Row>): ReactNode {
  return (
    <Kept<TableState> name={props.stateKey} initial={{}}>
      {(state, setState) => <Grid {...props} state={state} setState={setState} />}
    </Kept>
  );
}

function Grid<Row>(props: TableProps<Row> & { state: TableState; setState(next: TableState): void }): ReactNode {
  const { label, rows, columns, selectionKind, state, setState } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const fieldRef = useRef<HTMLTextAreaElement>(null);
  const isDragging = useRef(false);
  const sheet = useSheet(props, state, setState);
  const { current, corner, area, isEmpty } = sheet;
  const lines = useRows(scroller, rows.length, isEmpty ? -1 : current.row, { header: ROW_HEIGHT });
  const isEditable = props.onEdit !== undefined;

  /** The width of the row numbers, which only an editable table has. */
  const gutter = isEditable ? 24 + 7 * String(rows.length).length : 0;
  const edges = [gutter];
  for (const { id: column, width = USUAL_WIDTH } of columns)
    edges.push(edges.at(-1)! + (Number(state.widths?.[column]) || width));
  const boxOf = (column: number): { left: number; width: number } => ({
    left: edges[column]!,
    width: (edges[column + 1] ?? gutter) - edges[column]!,
  });
  const columnAt = (x: number): number =>
    Math.max(
      0,
      edges.findLastIndex((edge) => edge <= x),
    );
  const { left, width } = lines.viewport;
  const end = Math.min(columns.length, columnAt(left + width) + 2);
  const drawn = rangeWith(Math.min(columnAt(left), end), end, isEmpty ? -1 : current.column);

  const scrollTo = ({ row, column }: Place): void => {
    const element = scroller.current!;
    const least = (edges[column + 1] ?? 0) - element.clientWidth;
    element.scrollTo({ left: Math.min(Math.max(element.scrollLeft, least), edges[column]! - gutter) });
    lines.scrollTo(row);
  };
  useScrollOnce(lines, isEmpty ? undefined : JSON.stringify([state.current, state.corner, state.sort]), () =>
    scrollTo(corner),
  );
  const resize = (column: number, pixels: number): void =>
    setState({
      ...state,
      widths: { ...state.widths, [columns[column]!.id]: Math.max(LEAST_WIDTH, Math.round(pixels)) },
    });
  const keys = useKeys({
    sheet,
    rootRef: scroller,
    fieldRef,
    live: Boolean(props.live),
    page: lines.page,
    open: () => props.onOpen?.(rows[sheet.indexAt(current.row)]!),
    sort: () => isEmpty || sheet.sortBy(columns[current.column]!.id),
    resize: (pixels) => isEmpty || resize(current.column, boxOf(current.column).width + pixels),
    reveal: () => scrollTo(current),
  });

  const takeKeyboard = (event: MouseEvent<HTMLElement>): void => {
    if (event.target === fieldRef.current) return;
    event.preventDefault();
    keys.finish();
    (fieldRef.current ?? event.currentTarget.querySelector<HTMLElement>('[role=grid]'))?.focus({ preventScroll: true });
  };
  const press = (event: MouseEvent, place: Place, far?: Place): void => {
    isDragging.current = event.button === 0 && !far;
    if (event.shiftKey) sheet.select(current, place);
    // A context menu is about all that is selected.
    else if (event.button === 0 || !contains(area, place)) sheet.select(far ?? place, far && place);
  };
  const sweep = ({ buttons }: MouseEvent, place: Place): void => {
    isDragging.current &&= buttons === 1;
    if (isDragging.current) sheet.select(current, place);
  };

  const cellId = ({ row, column }: Place): string => `${id}-${row}-${column}`;
  const keyboard = {
    ...keys.listeners,
    'aria-activedescendant': isEmpty ? undefined : cellId(current),
    'data-autofocus': true,
  };
  const firstNumber = isEditable ? 2 : 1;
  const drawCell = (place: Place): ReactNode => (
    <div
      key={place.column}
      id={cellId(place)}
      role="gridcell"
      aria-colindex={place.column + firstNumber}
      aria-selected={contains(area, place)}
      aria-readonly={isEditable ? !sheet.canEdit(place) : undefined}
      className={cellId(place) === cellId(current) ? 'pw-current' : undefined}
      data-number={isNumber(columns[place.column]!.value(rows[sheet.indexAt(place.row)]!)) || undefined}
      style={boxOf(place.column)}
      onMouseDown={(event) => press(event, place)}
      onMouseEnter={(event) => sweep(event, place)}
      onMouseOver={titleIfCut}
      onDoubleClick={keys.editOrOpen}
    >
      {columns[place.column]!.cell?.(rows[sheet.indexAt(place.row)]!) ??
        sheet.textAt(place).slice(0, MOST_DRAWN_CHARACTERS)}
    </div>
  );

  return (
    <div
      ref={scroller}
      className="pw-table"
      data-clipboard={isEditable ? 'cut copy paste' : 'copy'}
      onMouseDownCapture={takeKeyboard}
      onMouseUp={() => (isDragging.current = false)}
    >
      {selectionKind && <SelectedRows kind={selectionKind} rows={rows} sheet={sheet} />}
      <div
        id={id}
        role="grid"
        aria-label={label}
        aria-rowcount={rows.length + 1}
        aria-colcount={columns.length + firstNumber - 1}
        aria-multiselectable
        aria-readonly={!isEditable}
        style={{ width: edges.at(-1) }}
        {...(!isEditable && { ...keyboard, tabIndex: 0 })}
      >
        <div role="row" aria-rowindex={1} className="pw-head" style={{ height: ROW_HEIGHT }}>
          {isEditable && <div aria-hidden className="pw-number" style={{ width: gutter }} />}
          {drawn.map((column) => (
            <Heading
              key={column}
              label={columns[column]!.label}
              number={column + firstNumber}
              sort={directionOf(state, columns[column]!.id)}
              style={boxOf(column)}
              onSort={() => sheet.sortBy(columns[column]!.id)}
              onResize={(pixels) => resize(column, pixels)}
            />
          ))}
        </div>
        <div role="rowgroup" style={{ height: lines.height }}>
          {lines.drawn.map((row) => (
            <div key={row} role="row" aria-rowindex={row + 2} style={{ top: lines.topOf(row), height: ROW_HEIGHT }}>
              {isEditable && (
                <div
                  role="rowheader"
                  aria-colindex={1}
                  className="pw-number"
                  style={{ width: gutter }}
                  onMouseDown={(event) => press(event, { row, column: 0 }, { row, column: Infinity })}
                >
                  {sheet.indexAt(row) + 1}
                </div>
              )}
              {drawn.map((column) => drawCell({ row, column }))}
            </div>
          ))}
        </div>
      </div>
      {isEditable && (
        <textarea
          ref={fieldRef}
          {...keyboard}
          aria-label={`${label}: ${columns[current.column]?.label ?? ''}`}
          aria-controls={id}
          className={keys.isEditing ? 'pw-editing' : undefined}
          readOnly={!sheet.canEdit(current)}
          spellCheck={false}
          style={{
            left: edges[current.column],
            minWidth: boxOf(current.column).width,
            top: ROW_HEIGHT + Math.max(0, Math.min(lines.topOf(current.row), lines.height - ROW_HEIGHT)),
          }}
        />
      )}
    </div>
  );
}

function isNumber(value: unknown): boolean {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** A cell that is too narrow for its text shows all of it as a tooltip. */
function titleIfCut({ currentTarget: cell }: MouseEvent<HTMLElement>): void {
  cell.title = cell.scrollWidth > cell.clientWidth ? (cell.textContent ?? '') : '';
}

function directionOf({ sort }: TableState, column: string): 'ascending' | 'descending' | undefined {
  if (sort?.column !== column) return undefined;
  return sort.descending ? 'descending' : 'ascending';
}

function SelectedRows<Row>({ kind, rows, sheet }: { kind: string; rows: readonly Row[]; sheet: Sheet }): ReactNode {
  const { order, isEmpty, area } = sheet;
  const [from, to] = [area.top, isEmpty ? 0 : area.bottom + 1];
  const items = useMemo(
    () => order?.slice(from, to).map((index) => rows[index]) ?? rows.slice(from, to),
    [rows, order, from, to],
  );
  return <Published kind={kind} items={items} />;
}
