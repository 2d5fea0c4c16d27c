import type { Analysis, InstalledBundle, ResolvedBundle } from '../model';

/** The bundles that a bundle is wired to directly. A host counts as wired to its fragments. */
export function providersOf({ fragments, dependencies, laterDependencies }: ResolvedBundle): InstalledBundle[] {
  return [...fragments, ...dependencies, ...laterDependencies];
}

/**
 * Which of the `changed` bundles may be to blame when the bundle `id` stops working. That is the bundle itself if it
 * has changed, or else the nearest that it is wired to. If it is wired to none of them, any may be to blame.
 */
export function findSuspects({ resolved }: Analysis, id: string, changed: readonly string[]): readonly string[] {
  const seen = new Set<string>();
  for (let ids = new Set([id]); ids.size > 0;) {
    const suspects = changed.filter((one) => ids.has(one));
    if (suspects.length > 0) return suspects;
    for (const one of ids) seen.add(one);
    const users = resolved.filter(({ bundle, fragments }) => [bundle, ...fragments].some((one) => ids.has(one.id)));
    const providers = users.flatMap((user) => [user.bundle, ...providersOf(user)]);
    ids = new Set(providers.map((one) => one.id).filter((one) => !seen.has(one)));
  }
  return changed;
}
