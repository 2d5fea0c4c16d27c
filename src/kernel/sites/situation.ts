/** What is installed and what the sites have, and the rules on which of it may be offered. It does no I/O. */
import type { SiteInfo, SiteOffer, SitePlugin } from '../../api';
import { messages } from '../../protocol/messages';
import { addTo } from '../collections';
import { compareVersions } from '../descriptors/version';
import type { InstalledBundle } from '../model';
import { resolveBundles } from '../resolver';
import type { Release } from './catalogue';
import { chooseVersions, type Conflict, findUnfit, type Stock, type Wishes } from './choose';
import { explainConflict, type NameOfAbsent } from './explain';
import { allowancesBeyond, allowancesOf, textsOf } from './listing';
import { refusal, SiteError } from './refusal';

export interface Facts {
  /** In their order of precedence. */
  readonly sites: readonly (SiteInfo & { readonly releases: readonly Release[] })[];
  readonly bundles: readonly InstalledBundle[];
  /** The URL of the site that each bundle came from, by id. */
  readonly origins: ReadonlyMap<string, string>;
  isBuiltIn(bundle: InstalledBundle): boolean;
  isHeld(id: string): boolean;
  /** Whether this version has failed to compile or to start here. */
  hasFailed(release: Release): boolean;
  whyWithdrawn(bundle: InstalledBundle): string | undefined;
  readonly nameOfAbsent: NameOfAbsent;
}

type Site = Facts['sites'][number];

export class Situation {
  /** By id, newest first. */
  private readonly installed = new Map<string, InstalledBundle[]>();
  /** By id, newest first, and only from the site that may supply that id. */
  private readonly releases = new Map<string, Release[]>();

  constructor(private readonly facts: Facts) {
    const newestFirst = facts.bundles.toSorted((a, b) =>
      compareVersions(b.descriptors.manifest.version, a.descriptors.manifest.version),
    );
    for (const bundle of newestFirst) addTo(this.installed, bundle.id, bundle);
    for (const site of facts.sites) {
      for (const release of site.releases) {
        const { id } = release.listing;
        const isTaken = (this.releases.get(id)?.[0]?.site ?? site.url) !== site.url;
        if (!isTaken && this.maySupply(site, id)) addTo(this.releases, id, release);
      }
    }
    for (const versions of this.releases.values())
      versions.sort((a, b) => compareVersions(b.manifest.version, a.manifest.version));
  }

  /** The ids of the installed bundles that follow a site. */
  get updatable(): string[] {
    return [...this.releases.keys()].filter((id) => this.followsSite(id)).sort();
  }

  /** The withdrawn versions of what is installed. Any of them may come back through a revert. */
  get withdrawn(): Release[] {
    const versions = this.updatable.flatMap((id) => this.releases.get(id)!);
    return versions.filter(({ listing }) => listing.withdrawn !== undefined);
  }

  /** The releases to fetch, from among those that `accepts` lets through. Throws the reason if there is no way. */
  choose(wishes: Wishes, accepts: (release: Release) => boolean = () => true): readonly Release[] {
    const { install = [] } = wishes;
    const stock = this.stock((release) => {
      const { id } = release.listing;
      return (!this.installed.has(id) || this.followsSite(id) || install.includes(id)) && accepts(release);
    });
    const choice = chooseVersions(stock, wishes);
    if (choice.kind === 'chosen') return choice.releases;
    throw new SiteError(this.explain(choice));
  }

  /** Throws the reason unless this release may be installed. */
  find({ id, version, site }: Pick<SitePlugin, 'id' | 'version' | 'site'>): Release {
    this.refuseOtherSite(id, site);
    const release = this.releases.get(id)?.find((one) => one.listing.version === version && one.site === site);
    if (!release) throw refusal('sites.unknown', { id: `${id} ${version}` });
    const reason = this.whyNotOffered(release);
    if (reason) throw new SiteError(reason);
    return release;
  }

  /** Whether an update that was planned earlier is still on offer, and its plug-in has not changed since. */
  isStillOpen({ id, version, installed }: SitePlugin): boolean {
    const release = this.releases.get(id)?.find(({ listing }) => listing.version === version);
    return !!release && !this.whyNotOffered(release) && this.installed.get(id)?.[0]?.version === installed;
  }

  /** Throws if the site with this URL may not supply a bundle. */
  refuseOtherSite(id: string, url: string): void {
    const site = this.facts.sites.find((one) => one.url === url);
    const [release] = this.releases.get(id) ?? [];
    if (!site || (this.maySupply(site, id) && (release?.site ?? url) === url)) return;
    const values = { name: (this.installed.get(id)?.[0] ?? release)!.name, site: site.name };
    const origin = this.originOf(id) ?? (this.maySupply(site, id) && this.supplierOf(id));
    throw origin ? refusal('sites.bound', { ...values, origin: origin.name }) : refusal('sites.builtIn', values);
  }

  describe(release: Release): SitePlugin {
    const { listing, site, sizeBytes } = release;
    const [installed] = this.installed.get(listing.id) ?? [];
    return {
      id: listing.id,
      version: listing.version,
      ...textsOf(listing, messages.locale),
      site,
      sizeBytes,
      installed: installed?.version,
      allowances: allowancesBeyond(listing.allowances, installed ? allowancesOf(installed) : []),
    };
  }

  /** One for each plug-in that the sites have. */
  offers(): SiteOffer[] {
    const stock = this.stock(() => true);
    const unfit = findUnfit(stock);
    const open = new Set(stock.releases);
    return [...this.releases].flatMap(([id, versions]): SiteOffer | [] => {
      const copies = this.installed.get(id) ?? [];
      const running = copies.find((bundle) => !this.facts.whyWithdrawn(bundle));
      const isNewer = ({ manifest }: Release): boolean =>
        !running || compareVersions(manifest.version, running.descriptors.manifest.version) > 0;
      const newer = versions.filter((release) => open.has(release) && isNewer(release));
      const fitting = newer.find((release) => !unfit.has(release));
      const withdrawn = copies[0] && this.facts.whyWithdrawn(copies[0]);
      const reason = withdrawn ?? (!fitting && newer[0] ? this.explain(unfit.get(newer[0])!()) : undefined);
      const current = versions.find(({ listing }) => listing.version === copies[0]?.version);
      const offer = (release: Release, state: SiteOffer['state']): SiteOffer => ({
        ...this.describe(release),
        state,
        reason,
      });

      if (fitting) return offer(fitting, this.followsSite(id) ? 'update' : 'available');
      if (copies.length === 0) return newer[0] ? offer(newer[0], 'unfit') : [];
      if (withdrawn) return offer(current ?? versions[0]!, 'withdrawn');
      if (!this.facts.isHeld(id)) return offer(current ?? versions[0]!, 'installed');
      return offer(versions.find(({ listing }) => listing.withdrawn === undefined) ?? versions[0]!, 'held');
    });
  }

  private stock(accepts: (release: Release) => boolean): Stock<Release> {
    const bundles = this.facts.bundles.filter((bundle) => !this.facts.whyWithdrawn(bundle));
    const { whyUnresolved } = resolveBundles(bundles, new Set());
    const isNew = ({ listing: { id, version } }: Release): boolean =>
      !this.installed.get(id)?.some((bundle) => bundle.version === version);
    return {
      installed: bundles.map((bundle) => ({
        name: bundle.name,
        manifest: bundle.descriptors.manifest,
        isPlatform: bundle.descriptors.isPlatform,
        resolves: !whyUnresolved(bundle),
      })),
      releases: [...this.releases.values()]
        .flat()
        .filter((one) => isNew(one) && !this.whyNotOffered(one) && accepts(one)),
    };
  }

  private whyNotOffered(release: Release): string | undefined {
    const { name, listing } = release;
    const { id, version, withdrawn: reason } = listing;
    if (reason !== undefined) return messages.get('sites.wasWithdrawn', { name, version, reason });
    if (this.facts.hasFailed(release)) return messages.get('sites.hasFailed', { name, version });
    return this.installed.has(id) && this.facts.isHeld(id) ? messages.get('sites.isHeld', { name }) : undefined;
  }

  private explain(conflict: Conflict): string {
    const newest = conflict.kind === 'unknown' && this.releases.get(conflict.id)?.[0];
    const pinned = (id: string): 'application' | 'held' | undefined => {
      if (this.installed.get(id)?.[0]?.descriptors.isPlatform) return 'application';
      return this.installed.has(id) && this.facts.isHeld(id) ? 'held' : undefined;
    };
    return (newest && this.whyNotOffered(newest)) || explainConflict(conflict, pinned, this.facts.nameOfAbsent);
  }

  /**
   * The site that a bundle came from. The bundle stays bound to that site for as long as the bundle is installed and
   * the site is known.
   */
  private originOf(id: string): Site | undefined {
    return this.installed.has(id) ? this.facts.sites.find(({ url }) => url === this.facts.origins.get(id)) : undefined;
  }

  /** The platform's bundles come from no site, and the product's only from the product's sites. */
  private maySupply(site: Site, id: string): boolean {
    const copies = this.installed.get(id) ?? [];
    if (copies.some(({ descriptors }) => descriptors.isPlatform)) return false;
    if (!site.builtIn && copies.some((bundle) => this.facts.isBuiltIn(bundle))) return false;
    return (this.originOf(id) ?? site) === site;
  }

  /**
   * Whether a bundle gets its updates from a site. A bundle that came from elsewhere is replaced from a site that the
   * user added only when the user asks for that bundle.
   */
  private followsSite(id: string): boolean {
    return this.installed.has(id) && (this.originOf(id) !== undefined || this.supplierOf(id)?.builtIn === true);
  }

  private supplierOf(id: string): Site | undefined {
    return this.facts.sites.find(({ url }) => url === this.releases.get(id)?.[0]?.site);
  }
}
