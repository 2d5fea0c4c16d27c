import { inspector } from './inspector';

/** The cells under each heading. A row may have none in some columns. */
type Columns = [heading: string, cells: (string | undefined)[]][];

/** What Node's `console.table` prints. */
export function drawTable(data: object, wanted?: readonly string[]): string {
  const { getStringWidth } = inspector();
  const columns = columnsOf(data, wanted).map(([heading, cells]) => {
    const texts = [heading, ...Array.from(cells, (cell) => cell ?? '')];
    return { texts, width: texts.reduce((widest, text) => Math.max(widest, getStringWidth(text)), 0) };
  });
  const rule = (left: string, between: string, right: string): string =>
    left + columns.map(({ width }) => '─'.repeat(width + 2)).join(between) + right;
  const [head, ...body] = (columns[0]?.texts ?? []).map((_, row) => {
    const cells = columns.map(
      ({ texts: { [row]: text = '' }, width }) => text + ' '.repeat(width - getStringWidth(text)),
    );
    return `│ ${cells.join(' │ ')} │`;
  });
  return [rule('┌', '┬', '┐'), head, rule('├', '┼', '┤'), ...body, rule('└', '┴', '┘')].join('\n');
}

function columnsOf(data: object, wanted?: readonly string[]): Columns {
  if (data instanceof Map || data instanceof Set) {
    const keys: Columns = data instanceof Map ? [['Key', Array.from(data.keys(), cellOf)]] : [];
    const values = Array.from(data.values(), cellOf);
    return [['(iteration index)', values.map((_, index) => String(index))], ...keys, ['Values', values]];
  }
  const named: Record<string, string[]> = Object.create(null);
  const plain: string[] = [];
  for (const [index, row] of Object.values(data).entries()) {
    const isObject = Object(row) === row;
    if (!isObject && !wanted) plain[index] = cellOf(row);
    for (const key of wanted ?? (isObject ? Object.keys(row) : [])) {
      (named[key] ??= [])[index] = isObject && Object.hasOwn(row, key) ? cellOf(row[key]) : '';
    }
  }
  const rest: Columns = plain.length > 0 ? [['Values', plain]] : [];
  return [['(index)', Object.keys(data)], ...Object.entries(named), ...rest];
}

function cellOf(value: unknown): string {
  const isLarge = typeof value === 'object' && value && !Array.isArray(value) && Object.keys(value).length > 2;
  return inspector().inspect(value, { depth: isLarge ? -1 : 0, maxArrayLength: 3, breakLength: Infinity });
}
