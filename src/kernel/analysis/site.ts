import type { ElementData } from '../../protocol/contribution';
import { type Explanation, quote } from '../descriptors/problems';
import { toPublicKey, toSiteUrl } from '../descriptors/site-address';

/** Checks of a `<site>` that its schema cannot express. */
export function checkSite({ attributes }: ElementData): [attribute: string, Explanation] | undefined {
  const { url = '', key = '', waitDays = '0' } = attributes;
  const invalid = (attribute: string, expected: string, remedy: string): [string, Explanation] => {
    const message = `"${attribute}" of <site> is ${quote(attributes[attribute] ?? '')}, but must be ${expected}.`;
    return [attribute, { code: 'invalid-value', message, remedy }];
  };
  if (/^file:/i.test(url) ? !URL.canParse(url) : !/^https?:/i.test(url) || !toSiteUrl(url))
    return invalid(
      'url',
      'a URL without a query or a login',
      'Write it like https://example.com/updates/ or file:///srv/updates/.',
    );
  if (!toPublicKey(key))
    return invalid('key', '64 hexadecimal digits', 'Copy the last line that "penumbra key" printed.');
  return /^\d+(\.\d+)?$/.test(waitDays)
    ? undefined
    : invalid('waitDays', 'a number of days', 'Write it like 3, or 0 for no wait.');
}
