import type { TextEdit } from 'penumbra-rcp';

export interface Place {
  readonly row: number;
  readonly column: number;
}

interface Span {
  readonly from: number;
  readonly to: number;
}

const DELIMITERS = [',', ';', '\t'];
const QUOTED = '"[^"]*(?:""[^"]*)*"';

/** Reads CSV, and says which ranges of the text a change replaces. Whatever else the file holds stays as it is. */
export class Table {
  readonly rows: Span[] = [];
  readonly columns: number = 1;
  private readonly delimiter: string;
  private readonly field: RegExp;

  constructor(
    private readonly text: string,
    fallback = ',',
  ) {
    const head = (new RegExp(`^(?:${QUOTED}|.)*`).exec(text)?.[0] ?? '').replace(new RegExp(QUOTED, 'g'), '');
    const count = (delimiter: string): number => head.split(delimiter).length;
    this.delimiter = DELIMITERS.reduce((best, next) => (count(next) > count(best) ? next : best), fallback);
    this.field = new RegExp(`(?:${QUOTED})?[^${this.delimiter}\\n]*`, 'y');
    for (let from = 0; from < text.length || from === 0;) {
      const fields = this.fieldsFrom(from);
      const { to } = fields.at(-1)!;
      this.rows.push({ from, to });
      this.columns = Math.max(this.columns, fields.length);
      from = to + 1;
    }
  }

  /** One for each column, even in a short row. */
  values(row: number): string[] {
    const raw = this.fields(row).map(({ from, to }) => this.text.slice(from, to));
    const unquote = (field = ''): string => (/^".*"$/s.test(field) ? field.slice(1, -1).replaceAll('""', '"') : field);
    return Array.from({ length: this.columns }, (_, column) => unquote(raw[column]));
  }

  set({ row, column }: Place, value: string): TextEdit[] {
    const fields = this.fields(row);
    const field = fields[column];
    // The first row decides the delimiter, and an empty last line would be no row.
    const special = ['"', '\n', ...(row === 0 ? DELIMITERS : [this.delimiter])];
    const needsQuotes = value === '' ? fields.length === 1 : special.some((each) => value.includes(each));
    const insert = needsQuotes || (field && this.text[field.from] === '"') ? `"${value.replaceAll('"', '""')}"` : value;
    if (field) return [{ ...field, insert }];
    return [insertAt(this.rows[row]!.to, this.delimiter.repeat(column - fields.length + 1) + insert)];
  }

  addRow(after: number): TextEdit[] {
    return [insertAt(this.rows[after]!.to, `\n${this.delimiter.repeat(this.columns - 1) || '""'}`)];
  }

  addColumn(after: number): TextEdit[] {
    return this.rows.flatMap((_, row) => {
      const field = this.fields(row)[after];
      return field ? insertAt(field.to, this.delimiter) : [];
    });
  }

  deleteRow(row: number): TextEdit[] {
    const { from, to } = this.rows[row]!;
    const span = row === 0 ? { from, to: Math.min(to + 1, this.text.length) } : { from: from - 1, to };
    return [{ ...span, insert: '' }];
  }

  private fields(row: number): Span[] {
    return this.fieldsFrom(this.rows[row]!.from);
  }

  private fieldsFrom(start: number): Span[] {
    const fields: Span[] = [];
    for (let from = start; ; from = this.field.lastIndex + 1) {
      this.field.lastIndex = from;
      this.field.test(this.text);
      fields.push({ from, to: this.field.lastIndex });
      if (this.text[this.field.lastIndex] !== this.delimiter) return fields;
    }
  }
}

function insertAt(at: number, insert: string): TextEdit {
  return { from: at, to: at, insert };
}
