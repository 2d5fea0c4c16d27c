/** The `<site>` elements of the product. */
import type { SiteIdentity, SiteSettings } from '../../api';
import type { ElementData } from '../../protocol/contribution';
import { PRODUCT_POINT } from '../../protocol/product';
import { declarationsOf } from '../analysis/declarations';
import { checkSite } from '../analysis/site';
import type { InstalledBundle } from '../model';
import { toPublicKey, toSiteUrl } from '../descriptors/site-address';

export type DeclaredSite = SiteIdentity & Partial<SiteSettings>;

/**
 * The sites of the first product among `bundles`. The product need not be running, since the fix for a withdrawn or
 * broken version of it has to come from its site.
 */
export function declaredSites(bundles: readonly InstalledBundle[]): DeclaredSite[] {
  for (const bundle of bundles) {
    const { extensions } = declarationsOf({ bundle, fragments: [] });
    const product = extensions.find(({ data }) => data.point === PRODUCT_POINT)?.data.elements[0];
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
