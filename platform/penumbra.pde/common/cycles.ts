import type { BundleInfo } from 'penumbra-rcp';

/** The ids along the shortest cycle that there would be if the bundle `id` required `wanted`; nothing if none. */
export function cycleThrough(bundles: readonly BundleInfo[], id: string, wanted: string): string[] | undefined {
  const byId = new Map(bundles.map((bundle) => [bundle.id, bundle]));
  const ways = new Map([[wanted, [id, wanted]]]);
  for (const [reached, way] of ways) {
    if (reached === id) return way;
    for (const { kind, optional, name } of byId.get(reached)?.requires ?? [])
      if (kind === 'bundle' && !optional && !ways.has(name)) ways.set(name, [...way, name]);
  }
  return undefined;
}

export function warningOfCycle(bundles: readonly BundleInfo[], id: string, wanted: string): string | undefined {
  const cycle = cycleThrough(bundles, id, wanted)?.join(' → ');
  const remedy = 'Make one of the requirements optional, or use an action handler for the call back.';
  return cycle && `This makes a cycle, and none of its plug-ins would run: ${cycle}. ${remedy}`;
}
