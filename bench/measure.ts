/** How rows are sampled and printed. */

export interface Settings {
  readonly runs: number;
  readonly equinox?: string;
  readonly eclipse?: string;
  readonly workload?: string;
  readonly largeWorkload?: string;
  readonly libraries?: readonly string[];
}

/** One ratio between our samples and the baseline's. */
export interface Row {
  readonly name: string;
  readonly unit: string;
  readonly ours: readonly number[];
  readonly baseline: readonly number[];
  readonly bound: { readonly atMost: number } | { readonly atLeast: number };
}

/** Gives its rows, or says why it was left out. */
export type Benchmark = (settings: Settings) => Promise<Row[] | string>;

/** Takes turns, so that a change in the machine's load falls on both. The first turn only warms the caches. */
export async function alternate<Sample>(
  runs: number,
  ours: () => Promise<Sample>,
  baseline: () => Promise<Sample>,
): Promise<{ ours: Sample[]; baseline: Sample[] }> {
  const samples = { ours: [] as Sample[], baseline: [] as Sample[] };
  for (let turn = 0; turn <= runs; turn++) {
    samples.baseline.push(await baseline());
    samples.ours.push(await ours());
  }
  return { ours: samples.ours.slice(1), baseline: samples.baseline.slice(1) };
}

export function pick<Field extends string>(
  samples: Record<'ours' | 'baseline', Record<Field, number>[]>,
  field: NoInfer<Field>,
): Pick<Row, 'ours' | 'baseline'> {
  return { ours: samples.ours.map((one) => one[field]), baseline: samples.baseline.map((one) => one[field]) };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}

export function holds({ ours, baseline, bound }: Row): boolean {
  const ratio = median(ours) / median(baseline);
  return 'atMost' in bound ? ratio <= bound.atMost : ratio >= bound.atLeast;
}

export const HEADING: string = '| Work | Penumbra | Baseline | Ratio | Bound |\n|---|---|---|---|---|';

/** A line of a Markdown table: each median is followed by the lowest and the highest sample. */
export function formatRow(row: Row): string {
  const { name, unit, ours, baseline, bound } = row;
  const figure = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });
  const spread = (values: readonly number[]): string =>
    `${figure(median(values))} ${unit} (${figure(Math.min(...values))} to ${figure(Math.max(...values))})`;
  const goal = 'atMost' in bound ? `at most ${bound.atMost}` : `at least ${bound.atLeast}`;
  const ratio = (median(ours) / median(baseline)).toFixed(2);
  return `| ${[name, spread(ours), spread(baseline), ratio, `${goal}: ${holds(row) ? 'held' : 'broken'}`].join(' | ')} |`;
}
