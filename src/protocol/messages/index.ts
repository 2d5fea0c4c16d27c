/**
 * The texts of the platform's own code in src/, in whichever process it runs. They are those of the bundle
 * penumbra.workbench, and lie in its folder l10n/, a file for each topic.
 */
import { Catalogue } from './catalogue';
import type { Values } from './icu';

let catalogue = new Catalogue('en', () => undefined, console.warn);

/** Ask for a text when it is shown, and never while a module loads: the language is not known by then. */
export const messages = {
  get locale(): string {
    return catalogue.locale;
  },
  get: (key: string, values?: Values): string => catalogue.get(key, values),
  /** The English text, for the log. */
  original: (key: string, values?: Values): string => catalogue.original(key, values),
  /** Whether `text` is one of these texts, and so is fit for a customer. */
  includes: (text: string): boolean => catalogue.includes(text),
  reverse: (): ReturnType<Catalogue['reverse']> => catalogue.reverse(),
};

/** Each process's entry calls this before it shows a text. */
export function setPlatformCatalogue(chosen: Catalogue): void {
  catalogue = chosen;
}
