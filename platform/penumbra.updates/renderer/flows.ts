/** What the view's buttons do, each with the question that comes before it. */
import { messageOf } from 'penumbra.widgets.internal';
import {
  type BundleChange,
  type HistoryEntry,
  messages,
  platform,
  type SiteCatalogue,
  type SiteInfo,
  sites,
  workbench,
} from 'penumbra-rcp';

/** A notification counts the plug-ins if there are more than this. */
const MOST_NAMED = 4;

/** Tells the user if the work fails, unless it was cancelled. The error's message is already a whole sentence. */
export function perform(work: Promise<unknown>): void {
  work.catch((error: unknown) => {
    if (error instanceof Error && error.name === 'AbortError') return;
    workbench.notify(messageOf(error), { severity: 'error' });
  });
}

export async function checkForUpdates(): Promise<void> {
  await sites.check();
  const catalogue = await sites.read();
  const hasNews = catalogue.application || catalogue.plugins.some(({ state }) => state === 'update');
  if (!hasNews && !catalogue.sites.some(({ error }) => error)) workbench.notify(messages.get('upToDate'));
}

/** Without ids, it installs all updates. It asks first if a plug-in is new, is new to its site, or wants more than it had. */
export async function install(ids?: readonly string[], isNewToSite = false): Promise<void> {
  // The updates of a site that could not be read are left out of the plan, so such a site gets another try.
  if (!ids && (await siteErrors()).length > 0) await sites.check();
  const plan = await sites.plan(ids);
  const [first] = plan;
  if (!first) {
    const errors = await siteErrors();
    if (errors.length > 0) throw new Error(errors.join(' '));
    return workbench.notify(messages.get('upToDate'));
  }
  const count = plan.length;
  const mustAsk =
    isNewToSite || plan.some(({ installed, allowances }) => installed === undefined || allowances.length > 0);
  const title = messages.get('plan.title', { count, name: first.name });
  if (mustAsk && !(await workbench.showDialog(title, 'penumbra.updates.PlanDialog', plan))) return;
  await (ids ? sites.install(plan) : sites.update(plan));
  const names = inWords(plan.map(({ name, version }) => `${name} ${version}`));
  workbench.notify(count <= MOST_NAMED ? messages.get('done', { count, names }) : messages.get('doneMany', { count }));
}

async function siteErrors(): Promise<string[]> {
  return (await sites.read()).sites.flatMap(({ error }) => error ?? []);
}

function inWords(names: readonly string[]): string {
  return new Intl.ListFormat(messages.locale).format(names);
}

export async function remove(name: string, location: string): Promise<void> {
  const dependents = await platform.getDependents(location);
  const names = inWords(dependents);
  const breaks = dependents.length > 0 ? `${messages.get('remove.breaks', { names })}\n` : '';
  const options = { detail: breaks + messages.get('remove.detail'), ok: messages.get('remove.ok'), destructive: true };
  if (await workbench.confirm(messages.get('remove.ask', { name }), options)) await platform.remove(location);
}

export async function revert({ id, changes }: HistoryEntry): Promise<void> {
  const options = { detail: changes.map(describeChange).join('\n'), ok: messages.get('revert.ok'), destructive: true };
  if (await workbench.confirm(messages.get('revert.ask'), options)) await platform.revert(id);
}

export function describeChange({ name, from, to }: BundleChange): string {
  if (to === undefined) return messages.get('history.removed', { name, from: from ?? '' });
  if (from === undefined) return messages.get('history.installed', { name, to });
  return messages.get('history.replaced', { name, from, to });
}

/** Says whether a site was added. */
export async function addSite(): Promise<boolean> {
  const address = await workbench.prompt(messages.get('sites.address'), { ok: messages.get('sites.next') });
  if (!address?.trim()) return false;
  const site = await sites.identify(address.trim());
  const title = messages.get('sites.trust', { name: site.name });
  if (!(await workbench.showDialog(title, 'penumbra.updates.TrustDialog', site))) return false;
  await sites.add(site.url, site.key);
  return true;
}

export async function removeSite({ name, url }: SiteInfo): Promise<void> {
  const options = { detail: messages.get('sites.removeDetail'), ok: messages.get('remove.ok'), destructive: true };
  if (await workbench.confirm(messages.get('remove.ask', { name }), options)) await sites.remove(url);
}

export async function updateApplication({ name, version }: NonNullable<SiteCatalogue['application']>): Promise<void> {
  const options = { detail: messages.get('application.detail'), ok: messages.get('update') };
  if (await workbench.confirm(messages.get('application.ask', { name, version }), options))
    await sites.installApplication();
}
