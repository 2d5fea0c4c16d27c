/** The sites in a running application: each request as a job, and what the user is told without asking. */
import type {
  BundleInfo,
  JobConstructor,
  NotificationOptions,
  ProgressMonitor,
  SiteInfo,
  SitePlugin,
  Sites,
  Workbench,
} from '../../api';
import type { Logger } from '../../host/log';
import { messages } from '../../protocol/messages';
import { nameForCustomers } from '../../protocol/product';
import { isNamed, messageOf, namedError } from '../../util/errors';
import { InstallError } from '../install/errors';
import type { Offers } from '../lifecycle/offers';
import { PLATFORM } from '../stores/log';
import type { Packaged } from './application';
import { inWords } from './explain';
import { refusal } from './refusal';
import { Updates, type UpdatesDependencies } from './updates';

const FAMILY = 'penumbra.sites';
/** Opens the view that lists the offers. */
const SHOW_ACTION = 'penumbra.install.show';

export interface ServiceDependencies extends UpdatesDependencies {
  readonly safeMode: boolean;
  readonly notify: Workbench['notify'];
  readonly log: Logger;
  jobClass(): JobConstructor;
  readonly offers: Pick<Offers, 'while'>;
  /** Tells the hosts that the catalogue has changed, and has the offers reviewed. */
  changed(): void;
  /** Stops the versions that have been withdrawn, and tells the user. */
  applyWithdrawals(): Promise<void>;
  readonly runInstaller?: Packaged['runInstaller'];
}

export class SiteService implements Omit<Sites, 'onChange'> {
  private readonly updates: Updates;
  private readonly announced = new Set<string>();

  constructor(private readonly deps: ServiceDependencies) {
    this.updates = new Updates(deps);
  }

  read: Sites['read'] = async () => this.updates.read();

  identify: Sites['identify'] = (url) => this.asJob('sites.job.read', (monitor) => this.updates.identify(url, monitor));

  add: Sites['add'] = (url, key) => this.asJob('sites.job.read', (monitor) => this.updates.add(url, key, monitor));

  remove: Sites['remove'] = (url) => this.change(() => this.updates.remove(url));

  configure: Sites['configure'] = (url, settings) => this.change(() => this.updates.configure(url, settings));

  hold: Sites['hold'] = (id, held) => this.change(() => this.deps.store.setHeld(id, held));

  plan: Sites['plan'] = async (ids) => (ids ? this.updates.planInstall(ids) : this.updates.planUpdates());

  install: Sites['install'] = async (plan) => {
    if (plan.length > 0) await this.asJob('sites.job.install', (monitor) => this.updates.install(plan, monitor));
  };

  update: Sites['update'] = async (plan) => {
    const omission = await this.updateWhatFits(plan);
    if (omission) throw omission;
  };

  check: Sites['check'] = () => this.checkSites(this.updates.sites);

  installApplication: Sites['installApplication'] = async () => {
    const { runInstaller } = this.deps;
    if (!runInstaller) throw refusal('sites.noApplication');
    const file = await this.asJob('sites.job.application', (monitor) => this.updates.downloadApplication(monitor));
    await runInstaller(file).catch((error: unknown) => Promise.reject(refusal('sites.noInstaller', { file }, error)));
  };

  /** The daily check. It stays silent about an automatic update that is only waiting for its time. */
  async checkAndOffer(due: readonly SiteInfo[]): Promise<void> {
    await this.checkSites(due);
    const keyOf = ({ id, version }: SitePlugin): string => `${id} ${version}`;
    const coming = new Set(this.updates.planAutomatic(Infinity).map(keyOf));
    const offered = this.updates.planUpdates().filter((plugin) => plugin.installed && !coming.has(keyOf(plugin)));
    const { application } = this.updates.read();
    if (this.areNews(offered.map(keyOf))) {
      const signal = this.deps.offers.while(() => this.updates.isAnyOpen(offered));
      this.offer(messages.get('sites.offered', { count: offered.length, names: namesOf(offered) }), { signal });
    }
    if (application && this.areNews([application.version])) {
      const signal = this.deps.offers.while(
        () => this.updates.newerInstaller()?.listing.version === application.version,
      );
      this.offer(messages.get('sites.application', application), { signal });
    }
  }

  /** After the application has been replaced: names the plug-ins that no longer fit it, and offers their updates. */
  async offerMending(unfit: readonly BundleInfo[]): Promise<void> {
    await this.check();
    const { inventory, offers } = this.deps;
    const isLeft = ({ location, version }: BundleInfo): boolean =>
      inventory.bundles.some((bundle) => bundle.location === location && bundle.version === version);
    const left = unfit.filter(isLeft);
    const updates = this.updates.planUpdates();
    const mendable = left.filter((bundle) => updates.some(({ id }) => id === bundle.id));
    const others = left.filter((bundle) => !mendable.includes(bundle));
    const tell = (key: string, named: readonly BundleInfo[]): void => {
      if (named.length === 0) return;
      const signal = offers.while(() => named.some(isLeft));
      this.offer(messages.get(key, { count: named.length, names: namesOf(named) }), { severity: 'warning', signal });
    };
    tell('sites.unfit.mendable', mendable);
    tell('sites.unfit', others);
  }

  private async checkSites(sites: readonly SiteInfo[]): Promise<void> {
    if (sites.length === 0) return;
    const errors = await this.asJob('sites.job.check', (monitor) => this.updates.check(sites, monitor));
    for (const error of errors) this.deps.log('warning', PLATFORM, 'An update site could not be read', error);
    if (!this.deps.safeMode) await this.installAutomatic();
  }

  /** Each version is announced once in a run, however often a site that is down is tried again. */
  private areNews(versions: readonly string[]): boolean {
    const before = this.announced.size;
    for (const version of versions) this.announced.add(version);
    return this.announced.size > before;
  }

  private async installAutomatic(): Promise<void> {
    const plan = this.updates.planAutomatic(Date.now());
    if (plan.length === 0) return;
    try {
      const omission = await this.updateWhatFits(plan);
      if (omission) this.offer(omission.message, { severity: 'warning' });
      else this.offer(messages.get('sites.updated', { count: plan.length, names: namesOf(plan) }));
    } catch (error) {
      if (isNamed(error, 'AbortError')) return;
      this.deps.log('warning', PLATFORM, 'An automatic update failed', error);
      this.offer(messages.get('sites.notUpdated', { names: namesOf(plan), reason: messageOf(error) }), {
        severity: 'warning',
      });
    }
  }

  /** Gives the error that names the updates which were left out, if any were. */
  private async updateWhatFits(plan: Parameters<Sites['update']>[0]): Promise<Error | undefined> {
    if (plan.length === 0) return undefined;
    const { omission } = await this.asJob('sites.job.install', (monitor) => this.updates.update(plan, monitor));
    this.logDetail(omission);
    return omission;
  }

  /** The user reads which plug-in is at fault. Its errors, with their places, go to the log. */
  private logDetail(error: unknown): void {
    if (error instanceof InstallError && error.detail)
      this.deps.log('warning', PLATFORM, `${error.message}\n${error.detail}`);
  }

  private offer(message: string, options?: Pick<NotificationOptions, 'severity' | 'signal'>): void {
    this.deps.notify(message, { ...options, buttons: [{ label: messages.get('sites.show'), action: SHOW_ACTION }] });
  }

  private async change(work: () => void): Promise<void> {
    work();
    this.deps.changed();
  }

  /** One job runs at a time. A refusal goes to the caller, and is not logged as the job's failure. */
  private async asJob<Result>(name: string, work: (monitor: ProgressMonitor) => Promise<Result>): Promise<Result> {
    let outcome: Promise<Result> | undefined;
    const run = async (monitor: ProgressMonitor): Promise<void> => {
      outcome = Promise.resolve(monitor).then(work);
      await outcome.catch((error: unknown) => this.logDetail(error));
    };
    const job = new (this.deps.jobClass())(messages.get(name), run, { family: FAMILY, rule: FAMILY });
    job.schedule();
    await job.join();
    await this.deps.applyWithdrawals();
    this.deps.changed();
    return outcome ?? Promise.reject(namedError('AbortError', `"${job.name}" was cancelled`));
  }
}

function namesOf(named: readonly { readonly id: string; readonly name: string }[]): string {
  return inWords(named.map(nameForCustomers));
}
