/** Which sites there are, and what the user has chosen for them. It is all that a launch reads of the sites. */
import { join } from 'node:path';
import type { SiteInfo, SiteSettings } from '../../api';
import { messages } from '../../protocol/messages';
import { isBoolean, isNumber, isString, listOf, optional, shaped, tableOf } from '../../util/guards';
import type { Inventory } from '../disk/inventory';
import type { Versioned } from '../install/ledger';
import type { InstalledBundle } from '../model';
import { compareBundles } from '../resolver/graph';
import { Store } from '../stores/store';
import { displayUrl } from '../descriptors/site-address';
import { declaredSites } from './declared';

export const DAY_MS = 24 * 60 * 60 * 1000;

const DEFAULTS: SiteSettings = { automatic: false, waitDays: 3 };

/** Only a site that the user has added has a key here. The product has the keys of its own sites. */
type StoredSite = Partial<Omit<SiteInfo, 'url' | 'builtIn'>>;

interface Stored {
  /** By URL. */
  readonly sites?: Readonly<Record<string, StoredSite>>;
  readonly held?: readonly string[];
  /** The reasons, by a bundle's id and version with a space between them. */
  readonly withdrawn?: Readonly<Record<string, string>>;
  /** The version of the packaged application that ran last. */
  readonly application?: string;
}

const isStoredSite = shaped({
  name: optional(isString),
  key: optional(isString),
  automatic: optional(isBoolean),
  waitDays: optional(isNumber),
  checkedAt: optional(isNumber),
  error: optional(isString),
});
const isValid = shaped({
  sites: optional(tableOf(isStoredSite)),
  held: optional(listOf(isString)),
  withdrawn: optional(tableOf(isString)),
  application: optional(isString),
});

export class SiteStore {
  readonly file: string;
  private store: Store<Stored>;

  constructor(
    dataFolder: string,
    private readonly report: (message: string) => void,
  ) {
    this.file = join(dataFolder, 'sites.json');
    this.store = this.open();
  }

  get lastApplication(): string | undefined {
    return this.value.application;
  }

  setLastApplication(version: string): void {
    this.store.update((value) => ({ ...value, application: version }));
  }

  /** Takes in what the command line has stored meanwhile. */
  reload(): void {
    this.store = this.open();
  }

  /** The product's come first. */
  sites(inventory: Pick<Inventory, 'bundles' | 'isBuiltIn'>): SiteInfo[] {
    const stored = this.value.sites ?? {};
    const { bundles } = inventory;
    const builtIn = new Set(bundles.flatMap(({ id, location }) => (inventory.isBuiltIn(location) ? id : [])));
    // A built-in product ranks before any other, so that a plug-in cannot displace it. A withdrawn version is used only
    // if there is no other.
    const rankOf = (bundle: InstalledBundle): number =>
      (builtIn.has(bundle.id) ? 0 : 2) + (this.whyWithdrawn(bundle) ? 1 : 0);
    const ranked = bundles.toSorted((a, b) => rankOf(a) - rankOf(b) || compareBundles(a, b));
    const declared = declaredSites(ranked).map(({ url, name, key, ...settings }): SiteInfo => {
      return { ...DEFAULTS, ...settings, ...stored[url], url, name, key, builtIn: true };
    });
    const added = Object.entries(stored).flatMap(([url, { key, name = displayUrl(url), ...rest }]) =>
      key && !declared.some((site) => site.url === url) ? { ...DEFAULTS, ...rest, url, name, key, builtIn: false } : [],
    );
    return [...declared, ...added];
  }

  /** Without `change`, the site is forgotten. */
  setSite(url: string, change?: StoredSite): void {
    this.store.update((value) => {
      const { [url]: site, ...others } = value.sites ?? {};
      // A field that is undefined is taken out.
      const merged = JSON.parse(JSON.stringify({ ...site, ...change })) as StoredSite;
      return { ...value, sites: change ? { ...value.sites, [url]: merged } : others };
    });
  }

  isHeld(id: string): boolean {
    return this.value.held?.includes(id) === true;
  }

  setHeld(id: string, isHeld: boolean): void {
    this.store.update((value) => {
      const others = value.held?.filter((other) => other !== id) ?? [];
      return { ...value, held: isHeld ? [...others, id] : others };
    });
  }

  whyWithdrawn({ id, version }: Versioned): string | undefined {
    const reason = this.value.withdrawn?.[`${id} ${version}`];
    return reason === undefined ? undefined : messages.get('sites.withdrawn', { version, reason });
  }

  setWithdrawn({ id, version }: Versioned, reason: string): void {
    this.store.update((value) => ({ ...value, withdrawn: { ...value.withdrawn, [`${id} ${version}`]: reason } }));
  }

  private get value(): Stored {
    return this.store.value;
  }

  private open(): Store<Stored> {
    return new Store(this.file, { version: 1, initial: {}, isValid }, this.report);
  }
}
