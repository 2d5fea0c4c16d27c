/** Where in its header a position of a manifest is. */
import type { Text } from '@codemirror/state';

export type ManifestSpot = {
  readonly from: number;
  readonly to: number;
  /** The other headers' names, or the header's other entries, or the entry's other parameters. */
  readonly others: readonly string[];
} & (
  | { readonly kind: 'header'; readonly furnished: boolean }
  | { readonly kind: 'entry'; readonly header: string }
  | { readonly kind: 'parameter'; readonly header: string; readonly entry: string }
);

const QUOTED = /"[^"]*("|$)/g;

export function manifestSpotAt(text: Text, position: number): ManifestSpot | undefined {
  const line = text.lineAt(position);
  let [first, last] = [line, line];
  while (first.text.startsWith(' ') && first.number > 1) first = text.line(first.number - 1);
  while (last.number < text.lines && text.line(last.number + 1).text.startsWith(' ')) last = text.line(last.number + 1);
  const [before, after] = [text.sliceString(first.from, position), text.sliceString(position, last.to)];

  const colon = before.indexOf(':');
  if (colon < 0) {
    if (/\s/.test(before)) return undefined;
    const [name = ''] = line.text.split(/[:\s]/, 1);
    const others = [...text.iterLines()].flatMap((each, index) =>
      index + 1 === line.number ? [] : (/^[^\s:]+(?=:)/.exec(each)?.[0] ?? []),
    );
    return { kind: 'header', from: line.from, to: line.from + name.length, others, furnished: line.text.includes(':') };
  }
  if (before.split('"').length % 2 === 0) return undefined;

  const header = before.slice(0, colon).trim();
  const [earlier, later] = [entriesOf(before.slice(colon + 1)), entriesOf(after)];
  const [own, rest] = [earlier.pop() ?? [], later.shift() ?? []];
  const head = /[^\s,;]*$/.exec(before.slice(Math.max(colon + 1, before.length - 300)))?.[0] ?? '';
  const tail = /^(?:"[^"\n]*"|[^\s,;"])*/.exec(after)?.[0] ?? '';
  const range = { from: position - head.length, to: position + tail.length };
  const [entry = '', ...parameters] = own;
  if (parameters.length === 0) {
    return { kind: 'entry', ...range, header, others: [...earlier, ...later].map(([name = '']) => name) };
  }
  const others = [...parameters.slice(0, -1), ...rest.slice(1)].map((each) => each.replace(/:?=.*/, ''));
  return { kind: 'parameter', ...range, header, entry, others };
}

/** Each entry as its name and its parameters, without what they have in quotes. */
function entriesOf(value: string): string[][] {
  const entries = value.replaceAll('\n ', '').replace(QUOTED, '').split(',');
  return entries.map((entry) => entry.split(';').map((part) => part.trim()));
}
