/** Which language the application speaks. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { once } from '../util/once';
import { decodeText } from './descriptors/text';

/** PENUMBRA_LOCALE stands in for the system's setting. Of all that can tell that, plural rules load the least data. */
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

/** The user's choice, which is needed before the stores are open. Whatever is wrong with the file, they report it. */
export function storedLocale(dataFolder: string): string | undefined {
  try {
    const text = decodeText(readFileSync(join(dataFolder, 'preferences.json')));
    return /"penumbra\.workbench\.locale"\s*:\s*"([^"]*)"/.exec(text)?.[1];
  } catch {
    return undefined;
  }
}
