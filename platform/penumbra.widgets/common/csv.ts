import Papa from 'papaparse';

export interface CsvRecord {
  readonly values: readonly string[];
  /** The range of the text that the record takes, without its line break. */
  readonly from: number;
  readonly to: number;
}

export interface CsvTable {
  readonly delimiter: string;
  readonly records: readonly CsvRecord[];
  /** The line at which a quotation mark is first out of place. The records from there on may be wrong. */
  readonly faultyLine?: number;
}

/** The likeliest first: a semicolon in every line is no accident, but a comma may be a decimal one. */
const DELIMITERS = ['\t', ';', ',', '|'];

/** Reads CSV with Papa Parse. Without a `delimiter` it guesses one, and takes the comma for a single column. */
export function readCsv(text: string, delimiter: string = guessDelimiter(text)): CsvTable {
  const records: CsvRecord[] = [];
  let faultyLine: number | undefined;
  // Papa Parse drops a byte-order mark, and counts from behind it.
  const start = Number(text.startsWith('\ufeff'));
  let from = start;
  Papa.parse<string[]>(text, {
    delimiter,
    step: ({ data, errors, meta: { cursor, linebreak } }) => {
      const next = start + cursor;
      const to = text.endsWith(linebreak, next) ? next - linebreak.length : next;
      if (errors.length > 0) faultyLine ??= text.slice(0, from).split(linebreak).length;
      if (from < text.length) records.push({ values: data, from, to });
      from = next;
    },
  });
  return { delimiter, records, faultyLine };
}

/** The sign that most lines have equally often, outside quotes. A title above the table then does not mislead. */
function guessDelimiter(text: string): string {
  const unquoted = text.slice(0, 100_000).replace(/(?<=^|[\t;,|\ufeff])"(?:[^"]|"")*"/gm, '');
  const lines = unquoted.split(/[\r\n]+/, 100);
  const scoreOf = (delimiter: string): number => {
    const byCount = new Map<number, number>();
    for (const [index, line] of lines.entries()) {
      const count = line.split(delimiter).length;
      // A comma between digits may be a decimal one, so a line that has no other proves little.
      const weight = line.replace(/(?<=\d),(?=\d)/g, '').includes(delimiter) ? 1 : 0.5;
      if (count > 1) byCount.set(count, (byCount.get(count) ?? 0) + weight * (index === 0 ? 1.5 : 1));
    }
    return Math.max(0, ...byCount.values());
  };
  const best = DELIMITERS.reduce((one, other) => (scoreOf(other) > scoreOf(one) ? other : one));
  return scoreOf(best) > 1 ? best : ',';
}
