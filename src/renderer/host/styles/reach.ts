import type { BundleRecord } from '../../../protocol';

/** For `data-styles`: a bundle's id, then those of all that it is wired to, whose components its views may show. */
export function stylesFor(bundle: string, records: Iterable<BundleRecord>): string {
  const wires = new Map(Array.from(records, ({ id, wiredTo }) => [id, wiredTo]));
  const reached = new Set([bundle]);
  for (const id of reached) for (const provider of wires.get(id) ?? []) reached.add(provider);
  return [...reached].join(' ');
}
