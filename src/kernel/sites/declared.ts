/** The `<site>` elements of the product. */
import type { SiteIdentity, SiteSettings } from '../../api';
import type { ElementData } from '../../protocol/contribution';
import { declarationsOf } from '../analysis/declarations';
import { type Explanation, quote } from '../descriptors/problems';
import type { InstalledBundle } from '../model';
import { toPublicKey, toSiteUrl } from './address';

export type DeclaredSite = SiteIdentity & Partial<SiteSettings>;

/**
 * The sites of the first product among `bundles`. The product need not be running, since its site is where the mending
 * of a withdrawn or broken version comes from.
 */
export function declaredSites(bundles: readonly InstalledBundle[]): DeclaredSite[] {
  for (const bundle of bundles) {
    const { extensions } = declarationsOf({ bundle, fragments: [] });
    const product = extensions.find(({ data }) => data.point === 'penumbra.workbench.product')?.data.elements[0];
    if (product) return product.children.flatMap(toSite);
  }
  return [];
}

function toSite(element: ElementData): DeclaredSite | [] {
  const { name = '', url: given = '', key = '', automatic, waitDays } = element.attributes;
  // A file URL can be valid on one system and not on another.
  const url = element.name === 'site' && !checkSite(element) && toSiteUrl(given);
  const wait = waitDays !== undefined && { waitDays: Number(waitDays) };
  return url ? { name, url, key: toPublicKey(key)!, automatic: automatic?.toLowerCase() === 'true', ...wait } : [];
}

/** What a schema cannot say of a `<site>`. */
export function checkSite({ name, attributes }: ElementData): [attribute: string, Explanation] | undefined {
  if (name !== 'site') return undefined;
  const { url = '', key = '', waitDays = '0' } = attributes;
  const invalid = (attribute: string, expected: string, remedy: string): [string, Explanation] => {
    const message = `"${attribute}" of <site> is ${quote(attributes[attribute] ?? '')}, but must be ${expected}.`;
    return [attribute, { code: 'invalid-value', message, remedy }];
  };
  if (/^file:/i.test(url) ? !URL.canParse(url) : !/^https?:/i.test(url) || !toSiteUrl(url))
    return invalid('url', 'a URL without a query or a login', 'Write it like https://example.com/updates/ or file:///srv/updates/.');
  if (!toPublicKey(key)) return invalid('key', '64 hexadecimal digits', 'Copy the last line that "penumbra key" printed.');
  return /^\d+(\.\d+)?$/.test(waitDays) ? undefined : invalid('waitDays', 'a number of days', 'Write it like 3, or 0 for no wait.');
}
