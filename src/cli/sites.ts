/** What the commands that use update sites share. */
import type { SitePlugin } from '../api';
import { printable } from '../kernel/format-problem';
import { SiteError } from '../kernel/sites/refusal';
import { SiteStore } from '../kernel/sites/settings';
import type { Updates } from '../kernel/sites/updates';
import { messageOf } from '../util/errors';
import { type Call, CommandError } from './command';
import { openInstaller } from './installing';
import { notice } from './terminal';

export interface OpenSites {
  readonly updates: Updates;
  isInstalled(id: string): boolean;
  /** Says which of the installed versions have been withdrawn. */
  tellWithdrawn(): void;
}

export async function openSites(options: Call['options']): Promise<OpenSites> {
  const { Updates } = await import('../kernel/sites/updates');
  const { installer, inventory, dataFolder } = openInstaller(options);
  const store = new SiteStore(dataFolder, notice);
  return {
    updates: new Updates({ store, inventory, installer, dataFolder }),
    isInstalled: (id) => inventory.bundles.some((bundle) => bundle.id === id),
    tellWithdrawn: () => {
      for (const bundle of inventory.bundles) {
        const reason = store.whyWithdrawn(bundle);
        if (reason) notice(printable(`${bundle.id} is disabled. ${reason}`));
      }
    },
  };
}

/** Reads every site. A site that fails is named, and the others can still be used. Says whether all were read. */
export async function checkSites(updates: Updates, except?: string): Promise<boolean> {
  const errors = await updates.check(updates.sites.filter(({ url }) => url !== except));
  for (const error of errors) notice(printable(messageOf(error)));
  return errors.length === 0;
}

/** Such as `com.acme.maps 1.1.0 declares: connect tiles.example.com, eval`. */
export function describeAllowances({ id, version, allowances }: SitePlugin): string {
  const declared = allowances.map(({ kind, host }) => (host ? `${kind} ${host}` : kind));
  return printable(`${id} ${version} declares: ${declared.join(', ')}`);
}

/** Runs `work`. If a site is refused, the command fails with the reason. */
export async function explainRefusals(work: () => Promise<number>): Promise<number> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof SiteError ? new CommandError(printable(error.message), { cause: error }) : error;
  }
}
