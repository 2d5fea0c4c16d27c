/** The kernel's side of the update sites. The rest of this folder is loaded when a site is first needed. */
import { unwatchFile, watchFile } from 'node:fs';
import type { BundleInfo } from '../../api';
import { messages } from '../../protocol/messages';
import { nameForCustomers } from '../../protocol/product';
import type { SiteServices } from '../../protocol/sites';
import { isNamed } from '../../util/errors';
import { once } from '../../util/once';
import type { InstalledBundle } from '../model';
import { PLATFORM } from '../stores/log';
import type { ServiceDependencies, SiteService } from './service';
import { DAY_MS } from './settings';

/** The delay before the first check for updates, so that it does not slow the launch. */
const FIRST_LOOK_MS = 10_000;
/**
 * How often to see whether the daily check is due. A timer of a whole day would be late by all the time that the
 * machine has slept.
 */
const LOOK_EVERY_MS = 60 * 60 * 1000;
const POLL_MS = 2000;

interface Dependencies extends Omit<ServiceDependencies, 'applyWithdrawals'> {
  /** Puts in force which bundles are disabled. */
  reapply(): Promise<void>;
  describe(): BundleInfo[];
}

export interface KernelSites {
  readonly services: SiteServices;
  /** Looks for updates once a day, and follows what the command line stores, until `close`. */
  watch(): void;
  close(): void;
}

export function createSites(deps: Dependencies): KernelSites {
  const { store, inventory, application, notify, log } = deps;
  const withdrawnNow = (): InstalledBundle[] => inventory.bundles.filter((bundle) => store.whyWithdrawn(bundle));
  let disabled = withdrawnNow().map(({ location }) => location);

  const applyWithdrawals = async (): Promise<void> => {
    const news = withdrawnNow().filter(({ location }) => !disabled.includes(location));
    disabled = withdrawnNow().map(({ location }) => location);
    if (news.length > 0) await deps.reapply();
    for (const bundle of news) {
      const message = messages.get('sites.disabled', {
        name: nameForCustomers(bundle),
        reason: store.whyWithdrawn(bundle)!,
      });
      notify(message, { severity: 'warning' });
    }
  };
  const load = once(async (): Promise<SiteService> => {
    const { SiteService } = await import('./service');
    return new SiteService({ ...deps, applyWithdrawals });
  });

  const look = async (): Promise<void> => {
    const previous = store.lastApplication;
    if (application && previous !== application.version) {
      store.setLastApplication(application.version);
      const unfit = previous ? deps.describe().filter(({ state, builtIn }) => state === 'unresolved' && !builtIn) : [];
      if (unfit.length > 0) return (await load()).offerMending(unfit);
    }
    // A check that is dated in the future means that the clock was wrong.
    const due = store.sites(inventory).filter(({ checkedAt = 0 }) => Math.abs(Date.now() - checkedAt) >= DAY_MS);
    if (due.length > 0) await (await load()).checkAndOffer(due);
  };
  const inBackground = (work: () => Promise<void>) => (): void =>
    void work().catch((error: unknown) => {
      if (!isNamed(error, 'AbortError')) log('error', PLATFORM, 'Looking for updates failed', error);
    });

  let unwatch: (() => void) | undefined;

  return {
    services: {
      readSites: async () => (await load()).read(),
      identifySite: async (url) => (await load()).identify(url),
      addSite: async (url, key) => (await load()).add(url, key),
      removeSite: async (url) => (await load()).remove(url),
      configureSite: async (url, settings) => (await load()).configure(url, settings),
      checkSites: async () => (await load()).check(),
      planInstall: async (ids) => (await load()).plan(ids),
      installPlan: async (plan) => (await load()).install(plan),
      installUpdates: async (plan) => (await load()).update(plan),
      holdBack: async (id, held) => (await load()).hold(id, held),
      installApplication: async () => (await load()).installApplication(),
    },
    watch: () => {
      const follow = inBackground(async () => {
        store.reload();
        await applyWithdrawals();
        deps.changed();
      });
      const first = setTimeout(inBackground(look), FIRST_LOOK_MS).unref();
      const later = setInterval(inBackground(look), LOOK_EVERY_MS).unref();
      watchFile(store.file, { interval: POLL_MS, persistent: false }, follow);
      unwatch = () => {
        clearTimeout(first);
        clearInterval(later);
        unwatchFile(store.file, follow);
      };
    },
    close: () => unwatch?.(),
  };
}
