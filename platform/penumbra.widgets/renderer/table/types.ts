import type { ReactNode, Ref } from 'react';

export interface Column<Row> {
  readonly id: string;
  readonly label: string;
  /** What the column sorts by. Empty values come last. */
  value(row: Row): string | number | bigint | boolean | Date | null | undefined;
  /** What is shown, copied and edited, if not the value as text. */
  text?(row: Row): string;
  /** Draws the cell in place of its text. */
  cell?(row: Row): ReactNode;
  /** In pixels, until the user resizes the column. */
  readonly width?: number;
  readonly readOnly?: boolean;
}

export interface CellEdit {
  /** An index into `rows`, however the table is sorted. */
  readonly row: number;
  /** The column's id. */
  readonly column: string;
  readonly text: string;
}

export interface TableHandle {
  /** Selects a cell and scrolls to it. The row and the column may be ones that the next render brings. */
  select(row: number, column: string): void;
}

export interface TableProps<Row> {
  /** What a screen reader calls the table. */
  readonly label: string;
  readonly rows: readonly Row[];
  readonly columns: readonly Column<Row>[];
  /** What tells a row from the others. With it, the selection and an open edit stay with their row when `rows` changes. */
  keyOf?(row: Row): string | number;
  /** Publishes the selected rows as the view's selection, with this kind. */
  readonly selectionKind?: string;
  /** Keeps the sorting, the widths and the selection in the view's state, under this name. */
  readonly stateKey?: string;
  /** Reports each key that is typed into a cell at once, so that a document never lags behind what the user sees. */
  readonly live?: boolean;
  /** Lets a paste reach below the last row. Those edits have the indices of the rows to be added. */
  readonly grows?: boolean;
  readonly ref?: Ref<TableHandle>;
  /** Makes the table editable. One gesture, such as a paste, is one call. If it fails, the user is told why. */
  onEdit?(edits: readonly CellEdit[]): void | Promise<void>;
  /** Another cell has become the current one. */
  onSelect?(row: number, column: string): void;
  /** Enter was pressed on a cell that cannot be edited, or it was double-clicked. */
  onOpen?(row: Row): void;
}
