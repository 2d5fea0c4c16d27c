/** Which bundle could meet which requirement, best first. */
import { basename, dirname, sep } from 'node:path';
import { compareText } from '../../util/text';
import { addTo } from '../collections';
import type { Capability, Manifest, Requirement } from '../descriptors/manifest';
import { compareVersions, isInRange, type Range, type Version } from '../descriptors/version';
import type { InstalledBundle } from '../model';

export interface Node {
  readonly bundle: InstalledBundle;
  readonly isBuiltIn: boolean;
  readonly needs: Need[];
  /** The mandatory needs that it could meet. */
  readonly wantedBy: Need[];
}

export interface Need {
  readonly owner: Node;
  readonly requirement: Requirement;
  /** Everything installed under the required name. */
  readonly offers: readonly Offer[];
  /** The owners of the offers that match. */
  readonly candidates: readonly Node[];
}

export interface Offer {
  readonly node: Node;
  readonly capability: Capability;
}

/** The nodes come by id, and the preferred one of an id first, whatever the order of `bundles`. */
export function buildGraph(bundles: readonly InstalledBundle[], isBuiltIn?: (location: string) => boolean): Node[] {
  const nodes = bundles
    .toSorted(compareBundles)
    .map((bundle): Node => ({ bundle, isBuiltIn: isBuiltIn?.(bundle.location) ?? false, needs: [], wantedBy: [] }));
  const named = new Map<string, Offer[]>();
  const packages = new Map<string, Offer[]>();
  for (const node of nodes) {
    const { capability, exports } = node.bundle.descriptors.manifest;
    addTo(named, capability.name, { node, capability });
    for (const exported of exports) addTo(packages, exported.name, { node, capability: exported });
  }
  for (const offers of packages.values()) {
    offers.sort(
      (a, b) =>
        platformFirst(a.node.bundle, b.node.bundle) || compareVersions(b.capability.version, a.capability.version),
    );
  }
  for (const owner of nodes) {
    for (const requirement of owner.bundle.descriptors.manifest.requirements) {
      const offers = (requirement.kind === 'package' ? packages : named).get(requirement.name) ?? [];
      const candidates = offers.filter((offer) => !mismatchOf(requirement, offer)).map(({ node }) => node);
      const need = { owner, requirement, offers, candidates };
      owner.needs.push(need);
      if (!requirement.optional) for (const candidate of candidates) candidate.wantedBy.push(need);
    }
  }
  return nodes;
}

export function platformFirst(a: InstalledBundle, b: InstalledBundle): number {
  return Number(b.descriptors.isPlatform) - Number(a.descriptors.isPlatform);
}

export function compareBundles(a: InstalledBundle, b: InstalledBundle): number {
  return (
    compareText(a.id, b.id) ||
    platformFirst(a, b) ||
    compareVersions(b.descriptors.manifest.version, a.descriptors.manifest.version) ||
    originalFirst(a, b)
  );
}

/**
 * Orders two copies in one folder. The original's file name starts with the bundle's id, or else is the shorter, since
 * copying adds to a name.
 */
function originalFirst({ id, location: a }: InstalledBundle, { location: b }: InstalledBundle): number {
  const isNamedById = (location: string): number => Number(basename(location).startsWith(id));
  const byFolder = compareText(dirname(a) + sep, dirname(b) + sep);
  return byFolder || isNamedById(b) - isNamedById(a) || a.length - b.length || compareText(a, b);
}

export type Mismatch =
  | { readonly kind: 'fragment' | 'version' | 'bundle-version' }
  | { readonly kind: 'attribute' | 'mandatory'; readonly name: string };

export function mismatchOf(requirement: Requirement, { node, capability }: Offer): Mismatch | undefined {
  return mismatchWith(requirement, node.bundle.descriptors, capability);
}

/** Why a capability of the bundle with this manifest does not meet the requirement. Nothing if it does. */
export function mismatchWith(
  requirement: Requirement,
  { manifest, isPlatform }: { readonly manifest: Manifest; readonly isPlatform?: boolean },
  capability: Capability,
): Mismatch | undefined {
  const fits = isPlatform ? standsInFor : isInRange;
  if (requirement.kind !== 'package' && manifest.isFragment) return { kind: 'fragment' };
  if (!fits(capability.version, requirement.range)) return { kind: 'version' };
  if (!fits(manifest.version, requirement.bundleRange)) return { kind: 'bundle-version' };
  for (const [name, value] of requirement.attributes) {
    const offered = name === 'bundle-symbolic-name' ? manifest.id : capability.attributes.get(name);
    if (offered !== value) return { kind: 'attribute', name };
  }
  const name = capability.mandatory.find((key) => !requirement.named.includes(key));
  return name === undefined ? undefined : { kind: 'mandatory', name };
}

/**
 * Whether a platform bundle's version meets a range. The platform keeps its API within a major version, so a later
 * release also meets a range that was written for an earlier one.
 */
function standsInFor(version: Version, range: Range): boolean {
  return isInRange(version, range) || (range.low[0] === version[0] && compareVersions(range.low, version) < 0);
}

/** A host's mandatory Require-Bundle, and a fragment's host. These may not form a cycle. */
export function isStrictFor({ isFragment }: Manifest, { kind, optional }: Requirement): boolean {
  return kind === 'host' || (kind === 'bundle' && !optional && !isFragment);
}
