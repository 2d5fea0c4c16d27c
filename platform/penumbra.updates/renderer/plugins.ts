/** Joins what is installed with what the sites offer. */
import type { BundleInfo, SiteOffer } from 'penumbra-rcp';

/** In the order in which they are listed. */
const STATES = ['update', 'withdrawn', 'broken', 'held', 'disabled', 'installed', 'available', 'unfit'] as const;

export interface Plugin {
  readonly id: string;
  readonly name: string;
  readonly state: (typeof STATES)[number];
  readonly installed?: BundleInfo;
  readonly offer?: SiteOffer;
}

/** The platform's own bundles are left out, because a customer sees them as the application and not as plug-ins. */
export function listPlugins(bundles: readonly BundleInfo[], offers: readonly SiteOffer[], locale: string): Plugin[] {
  const { compare } = new Intl.Collator(locale, { numeric: true });
  const own = withoutPlatform(bundles);
  const installed = new Map(own.toSorted((a, b) => compare(a.version, b.version)).map((one) => [one.id, one]));
  const offered = new Map(offers.map((one) => [one.id, one]));
  const plugins = Array.from(new Set([...installed.keys(), ...offered.keys()]), (id): Plugin => {
    const [bundle, offer] = [installed.get(id), offered.get(id)];
    return { id, name: nameOf((bundle ?? offer)!), state: stateOf(bundle, offer), installed: bundle, offer };
  });
  return plugins.toSorted((a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state) || compare(a.name, b.name));
}

/** As in the kernel, a bundle is the platform's if it lies in the platform's folder. This view's bundle lies there too. */
function withoutPlatform(bundles: readonly BundleInfo[]): BundleInfo[] {
  const folderOf = (location = ''): string => location.replace(/[^/\\]*$/, '');
  const platformFolder = folderOf(bundles.find(({ id, builtIn }) => builtIn && id === 'penumbra.updates')?.location);
  return bundles.filter(({ location }) => folderOf(location) !== platformFolder);
}

/** For a plug-in without a name, the end of its id has to do. */
function nameOf({ id, name }: { readonly id: string; readonly name: string }): string {
  return name === id
    ? id.replace(/\.(zip|jar)$/i, '').replace(/^(?:.*\.)?(.)/, (_, first) => first.toUpperCase())
    : name;
}

function stateOf(bundle: BundleInfo | undefined, offer: SiteOffer | undefined): Plugin['state'] {
  if (!bundle) return offer?.state === 'available' ? 'available' : 'unfit';
  if (offer?.state === 'update' || offer?.state === 'withdrawn') return offer.state;
  if (['invalid', 'unresolved', 'failed'].includes(bundle.state)) return 'broken';
  if (bundle.state === 'disabled') return 'disabled';
  return offer?.state === 'held' ? 'held' : 'installed';
}
