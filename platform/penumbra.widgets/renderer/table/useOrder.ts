import { messages } from 'penumbra-rcp';
import { useMemo, useState } from 'react';
import { sortRows } from './cells';
import type { CellEdit, Column, TableProps } from './types';

export interface Sort {
  readonly column: string;
  readonly descending: boolean;
}

/** The order from before the user's edits, which is kept, and the rows and the column that it was made from. */
interface Held<Row> {
  readonly sorting: string;
  readonly order: number[];
  readonly rows: readonly Row[];
  readonly column: Column<Row>;
  readonly edited: ReadonlySet<number>;
}

/**
 * Gives the indices of the rows in sorted order, and a function to call before an edit. As in a spreadsheet, the user's
 * edits move no row. Any other change to the sorted column, such as a new result of a query, sorts the table again.
 */
export function useOrder<Row>(
  { rows, columns }: TableProps<Row>,
  sort: Sort | undefined,
): [number[] | undefined, (edits: readonly CellEdit[]) => void] {
  const column = columns.find(({ id }) => id === sort?.column);
  const sorting = `${sort?.descending} ${column?.id}`;
  const [held, hold] = useState<Held<Row>>();
  const order = useMemo(() => {
    if (!column) return undefined;
    if (held?.sorting === sorting && differsOnlyByEdits(held, rows, column)) return held.order;
    return sortRows(rows, column, Boolean(sort?.descending), messages.locale);
    // oxlint-disable-next-line react/exhaustive-deps, react-hooks/exhaustive-deps -- columns written inline must not cost a sort
  }, [held, rows, sorting]);
  if (held && held.order !== order) hold(undefined);

  const beforeEdit = (edits: readonly CellEdit[]): void => {
    if (!order || !column) return;
    const edited = new Set([...(held?.edited ?? []), ...edits.map(({ row }) => row)]);
    hold({ sorting, order, rows, column, edited });
  };
  return [order, beforeEdit];
}

function differsOnlyByEdits<Row>(held: Held<Row>, rows: readonly Row[], column: Column<Row>): boolean {
  if (rows.length !== held.rows.length) return false;
  return rows.every(
    (row, index) =>
      held.edited.has(index) ||
      Object.is(column.value(row)?.valueOf(), held.column.value(held.rows[index]!)?.valueOf()),
  );
}
