import { type CsvRecord, readCsv } from 'penumbra.widgets.csv';
import type { TextEdit } from 'penumbra-rcp';

/** Says which ranges of a CSV text a change replaces. All else in the file stays as it is. */
export class Csv {
  readonly lines: readonly CsvRecord[];
  readonly width: number;
  readonly faultyLine?: number;
  private readonly delimiter: string;

  constructor(
    private readonly text: string,
    knownDelimiter?: string,
  ) {
    const { records, delimiter, faultyLine } = readCsv(text, knownDelimiter);
    this.lines = records.length > 0 ? records : [{ values: [''], from: text.length, to: text.length }];
    this.width = records.reduce((most, { values }) => Math.max(most, values.length), 1);
    this.delimiter = delimiter;
    this.faultyLine = faultyLine;
  }

  /** Lines past the last one are added. */
  set(cells: readonly (readonly [line: number, column: number, value: string])[]): TextEdit[] {
    const changed = new Map<number, string[]>();
    for (const [line, column, value] of cells) {
      const fields = changed.get(line) ?? this.fieldsOf(line);
      // Any other delimiter, left bare, could change the guess. Only a decimal comma is too common for that.
      const isDecimal = this.delimiter !== ',' && line > 0 && /^[-+\d.]+,\d+$/.test(value);
      const needsQuotes = value.includes(this.delimiter) || (/["\n\t;,|]/.test(value) && !isDecimal);
      fields[column] = needsQuotes || fields[column]?.startsWith('"') ? quote(value) : value;
      changed.set(line, fields);
    }
    return Array.from(changed, ([line, fields]) => {
      // An empty last line would be no record.
      const insert = fields.join(this.delimiter) || '""';
      const { from, to } = this.lines[line] ?? this.lines.at(-1)!;
      return line < this.lines.length ? { from, to, insert } : { from: to, to, insert: `\n${insert}` };
    });
  }

  addLine(after: number): TextEdit[] {
    const { to } = this.lines[after]!;
    return [{ from: to, to, insert: `\n${this.delimiter.repeat(this.width - 1) || '""'}` }];
  }

  addColumn(after: number): TextEdit[] {
    return this.lines.flatMap(({ from, values }, line) => {
      const at =
        from +
        this.fieldsOf(line)
          .slice(0, after + 1)
          .join(this.delimiter).length;
      return after < values.length ? { from: at, to: at, insert: this.delimiter } : [];
    });
  }

  /** Any line but the first. */
  deleteLine(line: number): TextEdit {
    const { from, to } = this.lines[line]!;
    return { from: from - 1, to, insert: '' };
  }

  /** The fields as they are written, with their quotes. A line that is to be added has empty ones. */
  private fieldsOf(line: number): string[] {
    const { values, from, to } = this.lines[line] ?? { values: Array<string>(this.width).fill(''), from: 0, to: 0 };
    let rest = this.text.slice(from, to);
    return values.map((value) => {
      const end = rest.indexOf(this.delimiter, rest.startsWith('"') ? quote(value).length : 0);
      const field = end < 0 ? rest : rest.slice(0, end);
      rest = rest.slice(field.length + 1);
      return field;
    });
  }
}

function quote(value: string): string {
  return `"${value.replaceAll('"', '""')}"`;
}
