import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { ARCHIVE } from '../kernel/bundles/locations';
import { printable } from '../kernel/format-problem';
import { displayUrl, toSiteUrl } from '../kernel/descriptors/site-address';
import type { Updates } from '../kernel/sites/updates';
import { type Call, type Command, CommandError, UsageError } from './command';
import { FOLDER_OPTIONS, openInstaller, printOutcome } from './installing';
import { checkSites, describeAllowances, explainRefusals, openSites } from './sites';
import { notice, withProgressIfSlow } from './terminal';

export const command: Command = {
  usage: 'ID|FILE... [--site URL|DIR --trust PUBLIC_KEY] [--plugins DIR] [--data DIR]',
  summary: 'Install or update bundles, all of them or none',
  options: {
    site: { type: 'string', value: 'URL|DIR', help: 'An update site, which is then remembered' },
    trust: { type: 'string', value: 'PUBLIC_KEY', help: "The site's public key. It is needed only the first time" },
    ...FOLDER_OPTIONS,
  },
  examples: [
    'penumbra install com.acme.core.zip com.acme.ui.zip',
    'penumbra install com.acme.ui --site https://example.com/updates/ --trust PUBLIC_KEY',
  ],

  async run({ options, positionals }): Promise<number> {
    if (positionals.length === 0) throw new UsageError('Name the ids, folders or archives to install.');
    if (options.trust && !options.site) throw new UsageError('--trust needs the --site whose key it is.');
    // A bundle's folder is named after its id. So with --site a bare name is an id, and a folder has to be written as a
    // path.
    const isFile = (name: string): boolean =>
      /[/\\]|^\.+$/.test(name) || ARCHIVE.test(name) || (!options.site && existsSync(name));
    const files = [...new Set(positionals.filter(isFile).map((path) => resolve(path)))];
    const ids = [...new Set(positionals.filter((name) => !isFile(name)))];
    if (ids.length > 0 || options.site) return explainRefusals(() => installFromSites(ids, files, options));
    const { installer } = openInstaller(options);
    await printOutcome(withProgressIfSlow('Checking', () => installer.apply({ add: files.map((path) => ({ path })) })));
    return 0;
  },
};

async function installFromSites(ids: string[], files: string[], options: Call['options']): Promise<number> {
  const { site, trust } = options as { site?: string; trust?: string };
  const { updates, tellWithdrawn } = await openSites(options);
  if (!site && updates.sites.length === 0) {
    throw new CommandError(`${ids[0]} does not exist as a file, and there is no update site. Name one with --site.`);
  }
  await withProgressIfSlow('Reading the sites', async () => {
    if (site) await readSite(updates, site, trust);
    await checkSites(updates, site && toSiteUrl(site));
  });
  const plan = updates.planInstall(ids, site);
  if (plan.length + files.length > 0) {
    await printOutcome(withProgressIfSlow('Installing', () => updates.install(plan, undefined, files)));
  }
  for (const id of ids.filter((one) => !plan.some((plugin) => plugin.id === one)))
    console.log(printable(`${id} is installed already.`));
  for (const plugin of plan) if (plugin.allowances.length > 0) notice(`${describeAllowances(plugin)}.`);
  tellWithdrawn();
  return 0;
}

async function readSite(updates: Updates, site: string, trust: string | undefined): Promise<void> {
  if (trust) return updates.add(site, trust);
  const known = updates.sites.filter(({ url }) => url === toSiteUrl(site));
  if (known.length === 0) {
    const { url, key } = await updates.identify(site);
    const advice = `If its publisher confirms that its public key is ${key}, add that with --trust.`;
    throw new CommandError(printable(`${displayUrl(url)} is not trusted yet. ${advice}`));
  }
  const [error] = await updates.check(known);
  if (error) throw error;
}
