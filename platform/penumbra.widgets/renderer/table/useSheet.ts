/** The table's rows in the order in which they are shown, its selection, and the changes that the user makes. */
import { messages, workbench } from 'penumbra-rcp';
import { useEffect, useEffectEvent, useImperativeHandle, useMemo } from 'react';
import { messageOf } from '../attempt';
import { type Area, areaOf, type Place, textOf } from './cells';
import type { CellEdit, TableProps } from './types';
import { type Sort, useOrder } from './useOrder';

/**
 * A cell by its index in `rows` and its column's id, so that it stays the same cell when the table is sorted. The row's key
 * finds it again at another index.
 */
type Cell = readonly [row: number, column: string, key?: string | number];

const FIRST_SHOWN = -1;

export interface TableState {
  readonly sort?: Sort;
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
  /** Changes when another cell becomes the current one, and not when that cell merely moves. */
  readonly identity: string;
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
  const cellAt = ({ row, column }: Place): Cell => {
    const at = indexAt(within(row, rows.length));
    const cell = [at, columns[within(column, columns.length)]?.id ?? ''] as const;
    return props.keyOf && at in rows ? [...cell, props.keyOf(rows[at]!)] : cell;
  };
  const isEmpty = rows.length === 0 || columns.length === 0;

  const [index, id, key = index] = cellAt(current);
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
    identity: JSON.stringify([key, id]),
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
      holdOrder(edits);
      (async () => onEdit?.(edits))().catch((error: unknown) =>
        workbench.notify(messageOf(error), { severity: 'error' }),
      );
    },
  };
}

function within(index: number, count: number): number {
  return Math.max(0, Math.min(index, count - 1));
}

/** Where a cell is shown. If its row has gone, the nearest row is taken, and if its column has gone, the first column. */
function usePlace<Row>(props: TableProps<Row>, order: number[] | undefined, cell: Cell | undefined): Place {
  const { rows, columns, keyOf } = props;
  const [index, id, key] = cell ?? [FIRST_SHOWN];
  const wanted = useMemo(() => {
    if (index === FIRST_SHOWN) return index;
    const hasMoved = keyOf && key !== undefined && !(index in rows && keyOf(rows[index]!) === key);
    const found = hasMoved ? rows.findIndex((one) => keyOf(one) === key) : -1;
    return found < 0 ? within(index, rows.length) : found;
    // oxlint-disable-next-line react/exhaustive-deps, react-hooks/exhaustive-deps -- a keyOf written inline must not cost a search
  }, [rows, index, key]);
  const row = useMemo(() => order?.indexOf(wanted) ?? wanted, [wanted, order]);
  return {
    row: within(row, rows.length),
    column: within(
      columns.findIndex((one) => one.id === id),
      columns.length,
    ),
  };
}
