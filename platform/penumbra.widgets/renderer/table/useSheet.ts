/** The table's rows in the order in which they are shown, its selection, and the changes that the user makes. */
import { messages, workbench } from 'penumbra-rcp';
import { useEffect, useEffectEvent, useImperativeHandle, useMemo, useState } from 'react';
import { messageOf } from '../attempt';
import { type Area, areaOf, type Place, sortRows, textOf } from './cells';
import type { CellEdit, TableProps } from './types';

/** A cell by its index in `rows` and its column's id, so that it stays the same cell when the table is sorted. */
type Cell = readonly [row: number, column: string];

const FIRST_SHOWN = -1;

export interface TableState {
  readonly sort?: { readonly column: string; readonly descending: boolean };
  readonly widths?: Readonly<Record<string, number>>;
  readonly current?: Cell;
  /** The far corner of the selection. */
  readonly corner?: Cell;
}

export interface Sheet {
  readonly isEmpty: boolean;
  /** The indices in `rows`, while the table is sorted. */
  readonly order?: readonly number[];
  readonly current: Place;
  readonly corner: Place;
  readonly area: Area;
  /** The index in `rows` of the row that is shown at a position. */
  indexAt(position: number): number;
  textAt(place: Place): string;
  canEdit(place: Place): boolean;
  /** Places beyond the table count as its edge. */
  select(current: Place, corner?: Place): void;
  /** Goes from unsorted to ascending, to descending, and back. */
  sortBy(column: string): void;
  write(cells: readonly (Place & { text: string })[]): void;
}

export function useSheet<Row>(props: TableProps<Row>, state: TableState, setState: (next: TableState) => void): Sheet {
  const { rows, columns, onEdit } = props;
  const [order, holdOrder] = useOrder(props, state.sort);
  const indexAt = (position: number): number => order?.[position] ?? position;
  const current = usePlace(props, order, state.current);
  const corner = usePlace(props, order, state.corner ?? state.current);
  const cellAt = ({ row, column }: Place): Cell => [
    indexAt(within(row, rows.length)),
    columns[within(column, columns.length)]?.id ?? '',
  ];
  const isEmpty = rows.length === 0 || columns.length === 0;

  const [index, id] = cellAt(current);
  const tell = useEffectEvent(() => isEmpty || props.onSelect?.(index, id));
  useEffect(() => {
    tell();
  }, [index, id, isEmpty]);
  useImperativeHandle(props.ref, () => ({
    select: (row, column) => setState({ ...state, current: [row, column], corner: undefined }),
  }));

  const textAt = ({ row, column }: Place): string =>
    row < rows.length && columns[column] ? textOf(columns[column], rows[indexAt(row)]!, messages.locale) : '';
  const canEdit = ({ row, column }: Place): boolean =>
    Boolean(onEdit && columns[column] && !columns[column].readOnly && (row < rows.length || props.grows));

  return {
    isEmpty,
    order,
    current,
    corner,
    area: areaOf(current, corner),
    indexAt,
    textAt,
    canEdit,
    select: (first, second) => setState({ ...state, current: cellAt(first), corner: second && cellAt(second) }),
    sortBy: (column) => {
      const old = state.sort?.column === column ? state.sort : undefined;
      const sort = old?.descending ? undefined : { column, descending: Boolean(old) };
      setState({ ...state, sort, current: [FIRST_SHOWN, column], corner: undefined });
    },
    write: (cells) => {
      const count = cells.filter((cell) => cell.text && !canEdit(cell)).length;
      if (count > 0) workbench.notify(messages.get('table.leftOut', { count }), { severity: 'warning' });
      const edits = cells
        .filter(canEdit)
        .map(({ row, column, text }): CellEdit => ({ row: indexAt(row), column: columns[column]!.id, text }));
      if (edits.length === 0) return;
      holdOrder();
      (async () => onEdit?.(edits))().catch((error: unknown) =>
        workbench.notify(messageOf(error), { severity: 'error' }),
      );
    },
  };
}

function within(index: number, count: number): number {
  return Math.max(0, Math.min(index, count - 1));
}

/** Where a cell is shown. A cell that has gone gives way to one that is there. */
function usePlace<Row>({ rows, columns }: TableProps<Row>, order: number[] | undefined, cell: Cell | undefined): Place {
  const [index, id] = cell ?? [FIRST_SHOWN];
  const wanted = index === FIRST_SHOWN ? index : within(index, rows.length);
  const row = useMemo(() => order?.indexOf(wanted) ?? wanted, [wanted, order]);
  return {
    row: within(row, rows.length),
    column: within(
      columns.findIndex((one) => one.id === id),
      columns.length,
    ),
  };
}

/** As in a spreadsheet, the user's edits move no row: the order then stands until the sorting or the row count changes. */
function useOrder<Row>(
  { rows, columns }: TableProps<Row>,
  sort: TableState['sort'],
): [number[] | undefined, () => void] {
  const column = columns.find(({ id }) => id === sort?.column);
  const key = column && `${sort?.descending} ${rows.length} ${column.id}`;
  const [held, hold] = useState<{ key?: string; order?: number[] }>({});
  if (held.order && held.key !== key) hold({});
  const kept = held.key === key ? held.order : undefined;
  const order = useMemo(
    () => kept ?? (column && sortRows(rows, column, Boolean(sort?.descending), messages.locale)),
    // oxlint-disable-next-line react/exhaustive-deps, react-hooks/exhaustive-deps -- columns written inline must not cost a sort
    [kept, rows, key],
  );
  return [order, () => order && hold({ key, order })];
}
