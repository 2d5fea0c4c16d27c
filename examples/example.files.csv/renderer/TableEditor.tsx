import { useCommand, useDocument, usePublishSelection, useViewState } from 'penumbra-rcp/react';
import { type ReactElement, useMemo } from 'react';
import { Grid } from './Grid';
import { type Place, Table } from './table';

/** The table is only a reading of the document's text, so saving, undo and recovery need no code here. */
export function TableEditor(): ReactElement {
  const { path, text, edit, readOnly } = useDocument();
  const table = useMemo(() => new Table(text, /\.tsv$/i.test(path) ? '\t' : ','), [text, path]);
  const [wanted, moveTo] = useViewState<Place>('cell', { row: 0, column: 0 });
  const row = Math.min(wanted.row, table.rows.length - 1);
  const column = Math.min(wanted.column, table.columns - 1);

  const selection = useMemo(() => {
    const [names, values] = [table.values(0), table.values(row)];
    const named = names.map((name, index) => [name || `Column ${index + 1}`, values[index]]);
    return { kind: 'row', items: [{ number: row + 1, values: Object.fromEntries(named) }] };
  }, [table, row]);
  usePublishSelection(selection);

  const addRow = (): void => {
    edit(table.addRow(row));
    moveTo({ row: row + 1, column });
  };
  const addColumn = (): void => {
    edit(table.addColumn(column));
    moveTo({ row, column: column + 1 });
  };
  const setValue = (value: string): void => edit(table.set({ row, column }, value));
  const state = { enabled: !readOnly };
  useCommand('example.files.csv.addRow', addRow, state);
  useCommand('example.files.csv.addColumn', addColumn, state);
  useCommand('example.files.csv.deleteRow', () => edit(table.deleteRow(row)), state);
  useCommand('penumbra.workbench.delete', () => setValue(''), state);

  return <Grid table={table} place={{ row, column }} moveTo={moveTo} setValue={setValue} />;
}
