import type { Host } from '../host/host';
import { type BundleRecord, WORKBENCH } from '../protocol';
import { messages } from '../protocol/messages';
import { createWording, DEVELOPER_TOOLS_PREFERENCE } from '../protocol/product';
import type { Branding } from './model/branding';
import { Cell } from './model/cell';

/** Reads what the kernel has decided from the window's registry. */
export function followBranding({
  registry,
  preferences,
  catalogueFor,
}: Pick<Host, 'registry' | 'preferences' | 'catalogueFor'>): Branding {
  const recordOf = (bundle: string): BundleRecord | undefined =>
    [...registry.bundles.values()].find(({ id }) => id === bundle);
  let record = recordOf(WORKBENCH);
  const hidden = new Cell<ReadonlySet<string>>(new Set(record?.contribution.hidden));
  // A notification outlives its bundle.
  const names = new Map<string, string>();
  const update = (): void => {
    for (const { id, name } of registry.bundles.values()) names.set(id, name);
    const latest = recordOf(WORKBENCH);
    if (latest && latest !== record) hidden.set(new Set((record = latest).contribution.hidden));
  };
  registry.changed.on(update);
  update();
  const hasDeveloperTools = (): boolean => !recordOf(WORKBENCH) || preferences.get(DEVELOPER_TOOLS_PREFERENCE) === true;
  return {
    hidden,
    isPlatform: (bundle) => !names.has(bundle) || registry.isPlatform(bundle),
    word: createWording(hasDeveloperTools, (id) => recordOf(id)?.name ?? names.get(id)),
    isTextOf: (bundle, text) => catalogueFor(bundle)?.includes(text) ?? false,
    originalsIn: (bundle) => (bundle === WORKBENCH ? messages : catalogueFor(bundle))?.reverse() ?? (() => []),
  };
}
