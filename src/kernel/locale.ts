/** Which language the application speaks. */
import { once } from '../util/once';

/**
 * PENUMBRA_LOCALE stands in for the system's setting. `Intl.PluralRules` is asked for that setting, because it loads
 * the least data of all the `Intl` classes.
 */
export const systemLocale: () => string = once(
  () => toLocale(process.env.PENUMBRA_LOCALE) ?? new Intl.PluralRules().resolvedOptions().locale,
);

/** The BCP 47 tag for a spelling such as `de`, `DE-ch` or `de_CH.UTF-8`. Nothing if the text is no locale. */
export function toLocale(text: unknown): string | undefined {
  if (typeof text !== 'string') return undefined;
  const tag = text.trim().replace(/[.@].*/, '');
  try {
    return /^[a-z]{2,3}([-_]|$)/i.test(tag) ? Intl.getCanonicalLocales(tag.replaceAll('_', '-'))[0] : undefined;
  } catch {
    return undefined;
  }
}
