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

/** The platform's own bundles are the application to a customer, and no plug-ins. */
export function listPlugins(bundles: readonly BundleInfo[], offers: readonly SiteOffer[], locale: string): Plugin[] {
  const { compare } = new Intl.Collator(locale, { numeric: true });
  const own = bundles.filter(({ id, builtIn }) => !(builtIn && id.startsWith('penumbra.')));
  const installed = new Map(own.toSorted((a, b) => compare(a.version, b.version)).map((one) => [one.id, one]));
  const offered = new Map(offers.map((one) => [one.id, one]));
  const plugins = Array.from(new Set([...installed.keys(), ...offered.keys()]), (id): Plugin => {
    const [bundle, offer] = [installed.get(id), offered.get(id)];
    return { id, name: nameOf((bundle ?? offer)!), state: stateOf(bundle, offer), installed: bundle, offer };
  });
  return plugins.toSorted((a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state) || compare(a.name, b.name));
}

/** Each word of the search has to be in the name, the description or the maker's name. */
export function searchPlugins(plugins: readonly Plugin[], search: string): Plugin[] {
  const words = search.toLowerCase().split(/\s+/);
  return plugins.filter(({ name, offer }) => {
    const text = [name, offer?.description, offer?.vendor].join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  });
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
