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

/** Of two that fit equally well, the earlier wins. The semicolon precedes the comma, which may be a decimal comma. */
const DELIMITERS = ['\t', ';', ',', '|'];

/** Excel's way to name the delimiter, in a first line that is no record. */
const DECLARATION = /^("?)sep=([^\w"\r\n])\1(?:\r\n?|\n)/i;

/**
 * Reads CSV with Papa Parse. Without a `delimiter` it takes the one that the text declares, or else guesses one, and takes
 * the comma for a single column.
 */
export function readCsv(text: string, delimiter?: string): CsvTable {
  let from = text.search(/[^\ufeff]|$/);
  const [declaration = '', , declared] = DECLARATION.exec(text.slice(from)) ?? [];
  delimiter ??= declared ?? guessDelimiter(text);
  if (delimiter === declared) from += declaration.length;

  const records: CsvRecord[] = [];
  let faultyLine: number | undefined;
  const body = withLineFeeds(text.slice(from), delimiter);
  /** How many characters of `text` before the current record are not in `body`. */
  let skipped = from;
  Papa.parse<string[]>(body, {
    delimiter,
    newline: '\n',
    step: ({ data, errors, meta: { cursor } }) => {
      const to = skipped + cursor - Number(body[cursor - 1] === '\n');
      if (errors.length > 0) faultyLine ??= text.slice(0, from).split(/\r\n?|\n/).length;
      if (from - skipped < body.length) records.push({ values: data, from, to });
      if (text.startsWith('\r\n', to)) skipped++;
      from = skipped + cursor;
    },
  });
  return { delimiter, records, faultyLine };
}

/** Papa Parse knows one kind of line break in a text, and a file may mix them. Those inside quotes stay as they are. */
function withLineFeeds(text: string, delimiter: string): string {
  if (!text.includes('\r')) return text;
  const sign = delimiter.replace(/\W/g, '\\$&');
  const quotedOrBreak = new RegExp(`(?<=^|[\\r\\n]|${sign})("[^"]*(?:""[^"]*)*")|\\r\\n?`, 'g');
  return text.replace(quotedOrBreak, (_, quoted?: string) => quoted ?? '\n');
}

/** The sign that most lines have equally often, outside quotes. A title above the table then does not mislead. */
function guessDelimiter(text: string): string {
  const unquoted = text.slice(0, 100_000).replace(/(?<=^|[\t;,|\ufeff])"(?:[^"]|"")*"/gm, '');
  const lines = unquoted.split(/[\r\n]+/, 100);
  const scoreOf = (delimiter: string): number => {
    const byCount = new Map<number, number>();
    for (const [index, line] of lines.entries()) {
      const count = line.split(delimiter).length;
      // A comma between digits may be a decimal comma. So a line whose only commas are between digits counts half.
      const weight = line.replace(/(?<=\d),(?=\d)/g, '').includes(delimiter) ? 1 : 0.5;
      if (count > 1) byCount.set(count, (byCount.get(count) ?? 0) + weight * (index === 0 ? 1.5 : 1));
    }
    return Math.max(0, ...byCount.values());
  };
  const best = DELIMITERS.reduce((one, other) => (scoreOf(other) > scoreOf(one) ? other : one));
  return scoreOf(best) > 1 ? best : ',';
}
