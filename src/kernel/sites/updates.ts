/** Finds, fetches and installs what the sites have, for the application and the command line alike. */
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { ProgressMonitor, SiteCatalogue, SiteIdentity, SiteInfo, SitePlugin, SiteSettings } from '../../api';
import type { HistoryEntry } from '../../api/installs';
import { messages } from '../../protocol/messages';
import { FOR_AUTHORS, nameForCustomers, type Wording } from '../../protocol/product';
import { messageOf } from '../../util/errors';
import { readBundle } from '../bundles';
import type { Inventory } from '../disk/inventory';
import { inScratchFolder } from '../disk/scratch';
import type { Installer } from '../install';
import { explainFailure, InstallError } from '../install/errors';
import { isSameVersion } from '../install/ledger';
import { explainObstacles, type Obstacle, ObstacleError } from '../install/obstacles';
import { displayUrl, toPublicKey, toSiteUrl } from '../descriptors/site-address';
import { type Application, findInstaller } from './application';
import type { Release, Target } from './catalogue';
import { identify, SiteClient } from './client';
import { inWords, titleOf } from './explain';
import { sha256 } from './keys';
import { allowancesBeyond, allowancesOf, type InstallerListing, targetPathOf } from './listing';
import { refusal } from './refusal';
import { DAY_MS, type SiteStore } from './settings';
import { Situation } from './situation';
import type { Transfer } from './transport';

export interface UpdatesDependencies {
  readonly store: SiteStore;
  readonly inventory: Pick<Inventory, 'bundles' | 'isBuiltIn'>;
  readonly installer: Pick<Installer, 'apply' | 'origins' | 'refused'>;
  readonly dataFolder: string;
  readonly application?: Application;
  readonly word?: Wording;
}

export type Progress = Pick<ProgressMonitor, 'signal' | 'beginTask' | 'subTask' | 'worked'>;

type Planned = Pick<SitePlugin, 'id' | 'version' | 'site'>;

/** A verified file of a plan, in a scratch folder. */
interface Download {
  readonly plugin: SitePlugin;
  readonly path: string;
  readonly origin: string;
}

export interface Updated extends HistoryEntry {
  /** Names the updates that were left out, if any were, and says why. */
  readonly omission?: InstallError;
}

export class Updates {
  private readonly clients = new Map<string, SiteClient>();

  constructor(private readonly deps: UpdatesDependencies) {}

  get sites(): SiteInfo[] {
    return this.deps.store.sites(this.deps.inventory);
  }

  read(): SiteCatalogue {
    const { sites } = this;
    const installer = this.newerInstaller();
    const application = installer && {
      name: this.deps.application!.productName,
      version: installer.listing.version,
      sizeBytes: installer.sizeBytes,
    };
    return { sites, plugins: sites.length > 0 ? this.situation().offers() : [], application };
  }

  identify(given: string, transfer: Transfer = {}): Promise<SiteIdentity> {
    return identify(urlOf(given), transfer);
  }

  /** A site is remembered only once it has proved to belong to the key. */
  async add(given: string, givenKey: string, transfer: Transfer = {}): Promise<void> {
    const [url, key] = [urlOf(given), toPublicKey(givenKey)];
    if (!key) throw refusal('sites.badKey');
    const known = this.sites.find((site) => site.url === url);
    const client = this.clientOf({ url, key, name: known?.name ?? displayUrl(url) });
    const name = await client.connect(transfer, ({ catalogue }) => catalogue.name);
    if (!known?.builtIn) this.deps.store.setSite(url, { name, key, checkedAt: Date.now(), error: undefined });
    this.noteWithdrawals();
  }

  remove(given: string): void {
    const site = this.siteAt(given);
    if (site.builtIn) throw refusal('sites.permanent', { site: site.name });
    this.deps.store.setSite(site.url);
    rmSync(this.folderOf(site), { recursive: true, force: true });
  }

  configure(given: string, { automatic, waitDays }: Partial<SiteSettings>): void {
    if (waitDays !== undefined && !(waitDays >= 0 && Number.isFinite(waitDays))) throw refusal('sites.badWait');
    // Store only what the user has chosen, so that the product's settings still apply to the rest.
    const chosen = { ...(automatic !== undefined && { automatic }), ...(waitDays !== undefined && { waitDays }) };
    this.deps.store.setSite(this.siteAt(given).url, chosen);
  }

  /** Reads the sites side by side, and notes how each has fared. Gives the errors. */
  async check(sites: readonly SiteInfo[], transfer: Transfer = {}): Promise<unknown[]> {
    const errors: unknown[] = [];
    const read = async (site: SiteInfo): Promise<void> => {
      try {
        await this.clientOf(site).connect(transfer, () => {});
        this.deps.store.setSite(site.url, { checkedAt: Date.now(), error: undefined });
      } catch (error) {
        if (transfer.signal?.aborted) return;
        errors.push(error);
        this.deps.store.setSite(site.url, { error: messageOf(error) });
      }
    };
    await Promise.all(sites.map(read));
    this.noteWithdrawals();
    transfer.signal?.throwIfAborted();
    return errors;
  }

  /** With `from`, the named plug-ins have to come from that site. */
  planInstall(ids: readonly string[], from?: string): SitePlugin[] {
    const site = from === undefined ? undefined : this.siteAt(from).url;
    const situation = this.situation(site ? [site] : []);
    if (site) for (const id of ids) situation.refuseOtherSite(id, site);
    return situation.choose({ install: ids }).map((release) => situation.describe(release));
  }

  /** Unlike `planInstall`, this never replaces a bundle that did not come from a site. */
  planNamedUpdates(ids: readonly string[]): SitePlugin[] {
    const { updatable } = this.situation();
    const stray = ids.find((id) => !updatable.includes(id));
    if (stray !== undefined) throw refusal('sites.noOrigin', { id: stray });
    return this.planInstall(ids);
  }

  /** All the updates that fit and that `accepts` lets through, from the sites that answered when last asked. */
  planUpdates(accepts: (plugin: SitePlugin, release: Release) => boolean = () => true): SitePlugin[] {
    const situation = this.situation();
    const failing = new Set(this.sites.flatMap(({ url, error }) => (error ? url : [])));
    const chosen = situation.choose(
      { update: situation.updatable },
      (release) => !failing.has(release.site) && accepts(situation.describe(release), release),
    );
    return chosen.map((release) => situation.describe(release));
  }

  /** The updates that need no question, and that have waited long enough by the time `at`. */
  planAutomatic(at: number): SitePlugin[] {
    const automatic = this.sites.filter((site) => site.automatic);
    if (automatic.length === 0) return [];
    const waits = new Map(automatic.map((site) => [site.url, { ...site, seen: this.clientOf(site).firstSeen() }]));
    const refused = this.deps.installer.refused();
    return this.planUpdates((plugin, release) => {
      const wait = waits.get(plugin.site);
      if (!wait || plugin.allowances.length > 0 || refused.some((one) => isSameVersion(one, plugin))) return false;
      return (wait.seen[release.sha256] ?? Date.now()) + wait.waitDays * DAY_MS <= at;
    });
  }

  /** Whether any of these updates, which were planned earlier, could still be taken. */
  isAnyOpen(plan: readonly SitePlugin[]): boolean {
    const situation = this.situation();
    return plan.some((plugin) => situation.isStillOpen(plugin));
  }

  /** Downloads and verifies a plan, and installs it in one transaction together with `files`. */
  install(plan: readonly Planned[], progress?: Progress, files: readonly string[] = []): Promise<HistoryEntry> {
    return this.withDownloads(plan, progress, (downloads) =>
      this.deps.installer.apply({ add: [...files.map((path) => ({ path })), ...downloads] }, progress?.signal),
    );
  }

  /**
   * Like `install`, but leaves out each update that has errors or would break another plug-in, and the updates that
   * need it. Throws if none is left.
   */
  update(plan: readonly Planned[], progress?: Progress): Promise<Updated> {
    return this.withDownloads(plan, progress, async (downloads) => {
      const obstacles: Obstacle[] = [];
      for (let add = downloads; add.length > 0; add = this.withoutSuspects(add, obstacles)) {
        try {
          const entry = await this.deps.installer.apply({ add }, progress?.signal);
          const omitted = downloads.filter((one) => !add.includes(one));
          return omitted.length > 0 ? { ...entry, omission: explainOmission(omitted, obstacles) } : entry;
        } catch (error) {
          if (!(error instanceof ObstacleError)) throw error;
          obstacles.push(...error.obstacles);
        }
      }
      throw new ObstacleError(obstacles);
    });
  }

  /** Gives the verified installer of the newer application. It replaces any that was downloaded before. */
  async downloadApplication(progress: Progress): Promise<string> {
    const planned = this.newerInstaller();
    if (!planned) throw refusal('sites.noApplication');
    return this.clientOf(this.siteAt(planned.site))
      .connect(transferFor(progress), async ({ download }) => {
        const installer = this.newerInstaller();
        if (installer?.site !== planned.site) throw refusal('sites.noApplication');
        const folder = join(this.deps.dataFolder, 'sites', 'installer');
        const file = join(folder, targetPathOf(installer.listing));
        rmSync(folder, { recursive: true, force: true });
        mkdirSync(folder, { recursive: true });
        progress.beginTask(messages.get('sites.downloading'), installer.sizeBytes);
        await download(installer, file);
        return file;
      })
      .catch((error: unknown) => Promise.reject(explainFailure(error)));
  }

  /** Only the product's own sites can replace the application. */
  newerInstaller(): Target<InstallerListing> | undefined {
    const { application } = this.deps;
    if (!application) return undefined;
    const own = this.sites.filter(({ builtIn }) => builtIn);
    const installers = own.flatMap((site) => this.clientOf(site).catalogue?.installers ?? []);
    return findInstaller(application, installers);
  }

  /** The files last until `use` has finished. */
  private withDownloads<Result>(
    plan: readonly Planned[],
    progress: Progress | undefined,
    use: (downloads: readonly Download[]) => Promise<Result>,
  ): Promise<Result> {
    const urls = [...new Set(plan.map(({ site }) => site))];
    return inScratchFolder(async (scratch) => {
      const known = this.situation(urls);
      const total = plan.reduce((sum, one) => sum + known.find(one).sizeBytes, 0);
      progress?.beginTask(messages.get('sites.downloading'), total);
      const downloads: Download[] = [];
      for (const site of urls.map((url) => this.siteAt(url))) {
        await this.clientOf(site).connect(transferFor(progress), async ({ download }) => {
          // A version may have been withdrawn since the plan was made.
          this.noteWithdrawals();
          const latest = this.situation(urls);
          for (const release of plan.filter((one) => one.site === site.url).map((one) => latest.find(one))) {
            const path = join(scratch, targetPathOf(release.listing));
            progress?.subTask(titleOf(release));
            await download(release, path);
            refuseIfMislabelled(release, path, site.name);
            downloads.push({ plugin: latest.describe(release), path, origin: site.url });
          }
        });
      }
      progress?.subTask(messages.get('sites.checking'));
      return use(downloads);
    }).catch((error: unknown) => Promise.reject(explainFailure(error)));
  }

  /** The downloads that still fit together without the suspects. Every obstacle has a suspect, so these are fewer. */
  private withoutSuspects(downloads: readonly Download[], obstacles: readonly Obstacle[]): Download[] {
    const suspects = new Set(obstacles.flatMap((obstacle) => obstacle.suspects));
    const others = downloads.filter(({ plugin }) => !suspects.has(plugin.id));
    const fitting = this.planUpdates((offered) => others.some(({ plugin }) => isSameVersion(plugin, offered)));
    return others.filter(({ plugin }) => fitting.some(({ id }) => id === plugin.id));
  }

  private noteWithdrawals(): void {
    const { store } = this.deps;
    for (const { listing } of this.situation().withdrawn) {
      if (!store.whyWithdrawn(listing)) store.setWithdrawn(listing, listing.withdrawn!);
    }
  }

  /**
   * Where several sites have a plug-in that is not installed, the product's go first, and then the `preferred` ones.
   */
  private situation(preferred: readonly string[] = []): Situation {
    const { store, inventory, installer, word = FOR_AUTHORS } = this.deps;
    const rankOf = ({ builtIn, url }: SiteInfo): number => (builtIn ? 0 : preferred.includes(url) ? 1 : 2);
    const failed = installer.refused().filter(({ cause }) => cause === 'failed');
    return new Situation({
      sites: this.sites
        .sort((a, b) => rankOf(a) - rankOf(b))
        .map((site) => ({ ...site, releases: this.clientOf(site).catalogue?.releases ?? [] })),
      bundles: inventory.bundles,
      origins: installer.origins(),
      isBuiltIn: ({ location }) => inventory.isBuiltIn(location),
      isHeld: (id) => store.isHeld(id),
      hasFailed: ({ listing }) => failed.some((one) => isSameVersion(one, listing)),
      whyWithdrawn: (bundle) => store.whyWithdrawn(bundle),
      nameOfAbsent: (id) => word(id, id, (name) => name),
    });
  }

  private siteAt(given: string): SiteInfo {
    const url = urlOf(given);
    const site = this.sites.find((one) => one.url === url);
    if (!site) throw refusal('sites.notAdded', { site: displayUrl(url) });
    return site;
  }

  private clientOf({ url, key, name }: SiteIdentity): SiteClient {
    const identity = JSON.stringify([url, key, name]);
    const client = this.clients.get(identity) ?? new SiteClient({ url, key, name }, this.folderOf({ url, key }));
    this.clients.set(identity, client);
    return client;
  }

  private folderOf({ url, key }: Omit<SiteIdentity, 'name'>): string {
    return join(this.deps.dataFolder, 'sites', sha256(`${url} ${key}`).slice(0, 16));
  }
}

function urlOf(given: string): string {
  const url = toSiteUrl(given);
  if (!url) throw refusal('sites.badAddress', { address: given });
  return url;
}

function explainOmission(omitted: readonly Download[], obstacles: readonly Obstacle[]): InstallError {
  const { reasons, detail } = explainObstacles(obstacles);
  const names = inWords(omitted.map(({ plugin }) => nameForCustomers(plugin)));
  return new InstallError(messages.get('sites.omitted', { names, reasons }), { detail });
}

function transferFor(progress: Progress | undefined): Transfer {
  return { signal: progress?.signal, received: (bytes) => progress?.worked(bytes) };
}

/** Otherwise a site could slip in a bundle with another site's id, or hosts that the user has not agreed to. */
function refuseIfMislabelled({ name, listing }: Release, file: string, site: string): void {
  const { bundle } = readBundle(file);
  const isAsListed = bundle?.id === listing.id && bundle.version === listing.version;
  if (isAsListed && allowancesBeyond(allowancesOf(bundle), listing.allowances).length === 0) return;
  throw refusal('sites.mislabelled', { name, site });
}
