import type { SchedulingRule } from '../api';

/** A rule's paths, each ending in a slash so that a prefix is always an ancestor. */
export function pathsOf(rule: SchedulingRule = []): string[] {
  return [rule].flat().map((path) => {
    if (typeof path !== 'string') throw new TypeError('A scheduling rule is a path, or a list of paths');
    return `${path}/`.replace(/[/\\]+/g, '/');
  });
}

export function contains(outer: readonly string[], inner: readonly string[]): boolean {
  return inner.every((path) => outer.some((held) => path.startsWith(held)));
}
