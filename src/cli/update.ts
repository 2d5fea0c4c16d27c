import type { SitePlugin } from '../api';
import { printable } from '../kernel/format-problem';
import type { Updated } from '../kernel/sites/updates';
import { type Command, CommandError } from './command';
import { describeRefusal, FOLDER_OPTIONS, printOutcome } from './installing';
import { checkSites, describeAllowances, explainRefusals, openSites } from './sites';
import { notice, withProgressIfSlow } from './terminal';

export const command: Command = {
  usage: '[ID...] [--allow] [--plugins DIR] [--data DIR]',
  summary: 'Update bundles from the sites that they came from',
  options: {
    ...FOLDER_OPTIONS,
    allow: { type: 'boolean', help: 'Also take updates that declare more hosts, or eval' },
  },
  examples: ['penumbra update', 'penumbra update com.acme.hello'],

  run: ({ options, positionals: ids }) =>
    explainRefusals(async () => {
      const { updates, isInstalled, tellWithdrawn } = await openSites(options);
      const absent = ids.find((id) => !isInstalled(id));
      if (absent !== undefined) throw new CommandError(`${absent} is not installed. "penumbra install" installs it.`);
      if (updates.sites.length === 0)
        console.log('There is no update site. Name one with "penumbra install ID --site".');
      const wereRead = await withProgressIfSlow('Reading the sites', () => checkSites(updates));

      const isAgreed = ({ allowances }: SitePlugin): boolean => options.allow === true || allowances.length === 0;
      const wanted = ids.length > 0 ? updates.planNamedUpdates(ids) : updates.planUpdates();
      const asking = wanted.filter((plugin) => !isAgreed(plugin));
      for (const plugin of asking) notice(`${describeAllowances(plugin)}. To agree to that, add --allow.`);
      const plan = asking.length === 0 ? wanted : ids.length > 0 ? [] : updates.planUpdates(isAgreed);
      const isWhole =
        plan.length === 0 || (await carryOut(() => (ids.length > 0 ? updates.install(plan) : updates.update(plan))));

      const left = updates.read().plugins.filter(({ id }) => ids.length === 0 || ids.includes(id));
      for (const { id, state, reason } of left) {
        if (state === 'installed' && reason)
          notice(printable(`${id} has a newer version, which does not fit. ${reason}`));
        if (state === 'held') notice(printable(`${id} is held back.`));
      }
      tellWithdrawn();
      if (!wereRead || !isWhole || asking.length > 0) return 1;
      if (plan.length === 0 && updates.sites.length > 0) console.log('There is nothing to update.');
      return 0;
    }),
};

/** Prints what was updated and what was left out. Says whether nothing was left out. */
async function carryOut(update: () => Promise<Updated>): Promise<boolean> {
  const updating = withProgressIfSlow('Updating', update);
  await printOutcome(updating);
  const { omission } = await updating;
  if (omission) notice(describeRefusal(omission));
  return !omission;
}
