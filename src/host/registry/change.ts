import type { RegistryChange } from '../../api';
import { groupBy } from '../../util/group';

export function isEmpty({ addedPoints, removedPoints, added, removed }: RegistryChange): boolean {
  return addedPoints.length + removedPoints.length + added.length + removed.length === 0;
}

/** Splits a change into one for each point that it concerns. */
export function byPoint(change: RegistryChange): [string, RegistryChange][] {
  const addedPoints = groupBy(change.addedPoints, ({ id }) => id);
  const removedPoints = groupBy(change.removedPoints, ({ id }) => id);
  const added = groupBy(change.added, ({ point }) => point);
  const removed = groupBy(change.removed, ({ point }) => point);
  const points = new Set([addedPoints, removedPoints, added, removed].flatMap((groups) => [...groups.keys()]));
  return Array.from(points, (point) => [
    point,
    {
      addedPoints: addedPoints.get(point) ?? [],
      removedPoints: removedPoints.get(point) ?? [],
      added: added.get(point) ?? [],
      removed: removed.get(point) ?? [],
    },
  ]);
}
