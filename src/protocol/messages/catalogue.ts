import { messageOf } from '../../util/errors';
import { groupBy } from '../../util/group';
import { canProduce, compile, type Formatter, type Values } from './icu';
import { PSEUDO_LOCALE, toPseudo } from './pseudo';

/** One bundle's texts as JSON, which is cheap to copy and to store: the originals, and those of the chosen language. */
export type PackedMessages = string;

type Table = ReadonlyMap<string, string>;

/** Only a language other than English has these forms of the plural. */
const FOREIGN_PLURAL = /\b(zero|two|few|many)\s*\{/;

const LONGEST_SENTENCE = 500;

export function packMessages(originals: Table, translations: Table): PackedMessages {
  return JSON.stringify([[...originals], [...translations]]);
}

/** Formats one bundle's texts. It never throws: what is wrong goes to `warn`, once. */
export class Catalogue {
  private unpacked?: PackedMessages;
  private originals: Table = new Map();
  private translations: Table = new Map();
  private readonly formatters = new Map<string, Formatter>();
  /** For a text with placeholders, what was last made of it. */
  private readonly latest = new Map<string, { readonly shown: string; readonly values: Values }>();
  private readonly warned = new Set<string>();

  /** `read` is asked each time, since a language can be installed while the bundle runs. */
  constructor(
    readonly locale: string,
    private readonly read: () => PackedMessages | undefined,
    private readonly warn: (message: string) => void,
  ) {}

  get(key: string, values: Values = {}): string {
    this.refresh();
    // A translator may leave a line empty for later.
    const translation = this.translations.get(key) || undefined;
    const text = this.format(key, translation, values, this.locale) ?? this.formatOriginal(key, values, translation);
    const shown = this.locale === PSEUDO_LOCALE && this.originals.has(key) ? toPseudo(text) : text;
    if (translation !== undefined && shown !== translation) this.latest.set(key, { shown, values });
    return shown;
  }

  /** The text as its author wrote it, whatever the user's language. */
  original(key: string, values: Values = {}): string {
    this.refresh();
    return this.formatOriginal(key, values, this.translations.get(key) || undefined);
  }

  /** Gives a function that maps a translated text back to its originals, for example so that a search finds both. */
  reverse(): (shown: string) => string[] {
    this.refresh();
    const all = [...this.translations.keys()].flatMap((key) => {
      const { shown = this.translations.get(key)!, values } = this.latest.get(key) ?? {};
      const original = values ? this.original(key, values) : this.originals.get(key);
      return original === undefined ? [] : { shown, original };
    });
    const byShown = groupBy(all, ({ shown }) => shown);
    return (shown) => byShown.get(shown)?.map(({ original }) => original) ?? [];
  }

  /** Whether `text` is one of these texts, with whatever values. */
  includes(text: string): boolean {
    this.refresh();
    const isSource = (pattern: string): boolean => {
      try {
        return canProduce(pattern, text);
      } catch {
        return false;
      }
    };
    return (
      text.length <= LONGEST_SENTENCE && [...this.translations.values(), ...this.originals.values()].some(isSource)
    );
  }

  private formatOriginal(key: string, values: Values, translation: string | undefined): string {
    const pattern = this.originals.get(key);
    if (pattern === undefined) {
      if (translation === undefined) this.warnOnce(`There is no text with the key "${key}" in its .properties files`);
      return translation ?? key;
    }
    // Under Japanese rules, an English original would say "1 rows".
    return this.format(key, pattern, values, FOREIGN_PLURAL.test(pattern) ? this.locale : 'en') ?? pattern;
  }

  private format(key: string, pattern: string | undefined, values: Values, pluralLocale: string): string | undefined {
    if (pattern === undefined) return undefined;
    try {
      const name = `${pluralLocale} ${pattern}`;
      if (!this.formatters.has(name)) this.formatters.set(name, compile(pattern, this.locale, pluralLocale));
      return this.formatters.get(name)!(values);
    } catch (error) {
      this.warnOnce(`The text "${key}" cannot be formatted from "${pattern}": ${messageOf(error)}`);
      return undefined;
    }
  }

  private refresh(): void {
    const packed = this.read();
    if (packed === undefined || packed === this.unpacked) return;
    const [originals, translations] = JSON.parse(packed) as [string, string][][];
    this.unpacked = packed;
    this.originals = new Map(originals);
    this.translations = new Map(translations);
    this.formatters.clear();
  }

  private warnOnce(message: string): void {
    if (this.warned.has(message)) return;
    this.warned.add(message);
    this.warn(message);
  }
}
