import type { ElementData } from '../../protocol/contribution';
import { toPublicKey, toSiteUrl } from '../descriptors/site-address';
import { invalidValue, type Objection } from './report';

/** Checks of a `<site>` that its schema cannot express. */
export function checkSite(site: ElementData): Objection | undefined {
  const { url = '', key = '', waitDays = '0' } = site.attributes;
  const isUrl = /^file:/i.test(url) ? URL.canParse(url) : /^https?:/i.test(url) && toSiteUrl(url);
  if (!isUrl) {
    const remedy = 'Write it like https://example.com/updates/ or file:///srv/updates/.';
    return invalidValue(site, 'url', 'a URL without a query or a login', remedy);
  }
  if (!toPublicKey(key))
    return invalidValue(site, 'key', '64 hexadecimal digits', 'Copy the last line that "penumbra key" printed.');
  if (!/^\d+(\.\d+)?$/.test(waitDays))
    return invalidValue(site, 'waitDays', 'a number of days', 'Write it like 3, or 0 for no wait.');
  return undefined;
}
