import { type Column, Table, type TableHandle } from 'penumbra.widgets.table';
import { messages, workbench } from 'penumbra-rcp';
import { useCommand, useDocument } from 'penumbra-rcp/react';
import { type ReactElement, useMemo, useRef, useState } from 'react';
import { Csv } from './csv';

/** What other bundles get as the selection. */
interface Row {
  readonly number: number;
  readonly values: Record<string, string | undefined>;
}

/** A longer text is read again when a cell is left, and not after each key. */
const LONGEST_LIVE = 1_000_000;

/** The table is only a reading of the document's text, so saving, undo and recovery need no code here. */
export function TableEditor(): ReactElement {
  const { path, text, edit, readOnly } = useDocument();
  const { csv, rows, columns } = useMemo(() => read(text, /\.tsv$/i.test(path) ? '\t' : undefined), [text, path]);
  const table = useRef<TableHandle>(null);
  const [column, setColumn] = useState(0);
  const enabled = !readOnly && !csv.faultyLine;

  useCommand<Row>(
    'example.files.csv.addRow',
    ({ selection }) => {
      const line = selection?.items.at(-1)?.number ?? 0;
      edit(csv.addLine(line));
      table.current?.select(line, String(column));
    },
    { enabled },
  );
  useCommand('example.files.csv.addColumn', () => edit(csv.addColumn(column)), { enabled });
  useCommand(
    'example.files.csv.renameColumn',
    async () => {
      const name = await workbench.prompt(messages.get('columnName'), { value: csv.lines[0]!.values[column] });
      // The file may have changed while the dialog was open. `basedOn` then refuses the edit.
      if (name !== undefined) await workbench.editDocument(path, csv.set([[0, column, name]]), { basedOn: text });
    },
    { enabled },
  );
  useCommand<Row>(
    'example.files.csv.deleteRow',
    ({ selection }) => edit(selection?.items.map(({ number }) => csv.deleteLine(number)) ?? []),
    { enabled: enabled && rows.length > 0 },
  );

  return (
    <div className="pn-fill">
      {csv.faultyLine && (
        <div role="alert" className="pn-toolbar pn-error">
          {messages.get('strayQuote', { line: String(csv.faultyLine) })}
        </div>
      )}
      <Table
        ref={table}
        label={messages.get('table')}
        rows={rows}
        columns={columns}
        selectionKind="row"
        stateKey="table"
        live={text.length <= LONGEST_LIVE}
        grows
        onSelect={(_, id) => setColumn(Number(id))}
        onEdit={
          enabled
            ? (cells) => edit(csv.set(cells.map((cell) => [cell.row + 1, Number(cell.column), cell.text])))
            : undefined
        }
      />
    </div>
  );
}

/** The first line names the columns. */
function read(text: string, delimiter: string | undefined): { csv: Csv; rows: Row[]; columns: Column<Row>[] } {
  const csv = new Csv(text, delimiter);
  const columns = Array.from({ length: csv.width }, (_, index): Column<Row> => {
    const textOf = ({ number }: Row): string => csv.lines[number]!.values[index] ?? '';
    const label = csv.lines[0]!.values[index] || messages.get('column', { number: index + 1 });
    return { id: String(index), label, text: textOf, value: (row) => asNumber(textOf(row)) };
  });
  const rows = csv.lines.slice(1).map(({ values }, index) => ({
    number: index + 1,
    get values() {
      return Object.fromEntries(columns.map(({ label }, at) => [label, values[at]]));
    },
  }));
  return { csv, rows, columns };
}

/** So that -2 sorts before 1,5 and that before 10. */
function asNumber(text: string): number | string {
  return /^\s*[-+]?\d+([.,]\d+)?\s*$/.test(text) ? Number(text.replace(',', '.')) : text;
}
