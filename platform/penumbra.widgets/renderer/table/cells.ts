/** What a table does with its cells, apart from drawing them. */
import { readCsv } from '../../common/csv';
import type { Column } from './types';

/** A cell by where it is shown, which differs from its index in a sorted table. */
export interface Place {
  readonly row: number;
  readonly column: number;
}

/** A rectangle of cells, with all four edges included. */
export interface Area {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

export function areaOf(a: Place, b: Place): Area {
  const [top, bottom] = [Math.min(a.row, b.row), Math.max(a.row, b.row)];
  return { top, bottom, left: Math.min(a.column, b.column), right: Math.max(a.column, b.column) };
}

export function contains({ top, left, bottom, right }: Area, { row, column }: Place): boolean {
  return row >= top && row <= bottom && column >= left && column <= right;
}

export function mapArea<Value>({ top, left, bottom, right }: Area, read: (place: Place) => Value): Value[][] {
  return Array.from({ length: bottom - top + 1 }, (_, down) =>
    Array.from({ length: right - left + 1 }, (__, across) => read({ row: top + down, column: left + across })),
  );
}

export function textOf<Row>(column: Column<Row>, row: Row, locale: string): string {
  if (column.text) return column.text(row);
  const value = column.value(row);
  return value instanceof Date ? value.toLocaleString(locale) : String(value ?? '');
}

/** The indices of the rows in sorted order. Numbers come before texts, and equal rows keep their order. */
export function sortRows<Row>(
  rows: readonly Row[],
  column: Column<Row>,
  descending: boolean,
  locale: string,
): number[] {
  const { compare } = new Intl.Collator(locale, { numeric: true });
  const values = rows.map((row) => {
    const value = column.value(row) ?? '';
    return typeof value === 'string' ? value : Number.isNaN(Number(value)) ? '' : Number(value);
  });
  const ascending = (a: string | number, b: string | number): number => {
    if (typeof a === 'number') return typeof b === 'number' ? a - b || 0 : -1;
    return typeof b === 'number' ? 1 : compare(a, b);
  };
  return Array.from(values.keys()).sort((first, second) => {
    const [a, b] = [values[first]!, values[second]!];
    if (a === '' || b === '') return Number(a === '') - Number(b === '');
    return descending ? ascending(b, a) : ascending(a, b);
  });
}

/** Cells as spreadsheets put them on the clipboard: tabs between them, and quotes only where they are needed. */
export function toClipboard(cells: readonly (readonly string[])[]): string {
  const quote = (text: string): string => (/[\t\r\n]|^"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return cells.map((row) => row.map(quote).join('\t')).join('\n');
}

export function fromClipboard(text: string): (readonly string[])[] {
  const lines = text.replace(/\r\n?/g, '\n');
  const { records, faultyLine } = readCsv(lines, '\t');
  if (!faultyLine && records.length > 0) return records.map(({ values }) => values);
  // Text that does not come from a spreadsheet may have an unmatched quote. It is then split only at tabs and line
  // breaks.
  return lines
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => line.split('\t'));
}

/**
 * Says where each pasted cell goes. If the selection's size is a whole multiple of the pasted block, the block is
 * repeated to fill it. Otherwise the block is pasted once, at the top left corner.
 */
export function pasteInto(area: Area, cells: readonly (readonly string[])[]): (Place & { text: string })[] {
  const [height, width] = [cells.length, cells.reduce((most, { length }) => Math.max(most, length), 0)];
  const fits = (area.bottom - area.top + 1) % height === 0 && (area.right - area.left + 1) % width === 0;
  const target = fits ? area : { ...area, bottom: area.top + height - 1, right: area.left + width - 1 };
  return mapArea(target, ({ row, column }) => {
    const text = cells[(row - area.top) % height]![(column - area.left) % width] ?? '';
    return { row, column, text };
  }).flat();
}
