/** Which .properties files hold a bundle's texts. */
import { type PackedMessages, packMessages } from '../../protocol/messages/catalogue';
import { PSEUDO_LOCALE, toPseudo } from '../../protocol/messages/pseudo';
import type { Manifest } from '../descriptors/manifest';
import { localeSuffixes, type Properties } from '../descriptors/properties';
import type { SideFiles } from './side-files';

export interface Translation {
  readonly table: Properties;
  /** Whether it is from a file without a language in its name. */
  readonly isOriginal: boolean;
}

/** A value such as `l10n/*`, which stands for all the files in a folder. */
const WILDCARD = /(^|\/)\*$/;

const suffixesByLocale = new Map<string, readonly string[]>();

/** The tables that translate a manifest's bundle, best first. For each file name, the first source that has it wins. */
export function translationsOf(manifest: Manifest, locale: string, sources: readonly SideFiles[]): Translation[] {
  const suffixes = suffixesByLocale.get(locale) ?? localeSuffixes(locale);
  suffixesByLocale.set(locale, suffixes);
  const found: Translation[] = [];
  for (const bases of basesOf(manifest, sources)) {
    for (const suffix of suffixes) {
      for (const base of bases) {
        const path = `${base}${suffix}.properties`;
        const table = sources.reduce<Properties | undefined>((first, one) => first ?? one.properties(path), undefined);
        if (table) found.push({ table, isOriginal: suffix === '' });
      }
    }
  }
  return found;
}

/** The files' paths without language and ending, in groups of equal rank. */
export function basesOf({ localization }: Manifest, sources: readonly SideFiles[]): string[][] {
  if (!localization) return [['OSGI-INF/l10n/bundle'], ['plugin']];
  if (!WILDCARD.test(localization)) return [[localization]];
  const folder = localization.slice(0, -1);
  const names = sources.flatMap((source) => source.list(folder));
  const topics = names.flatMap((name) => /^([^_.][^_]*)(_.*)?\.properties$/i.exec(name)?.[1] ?? []);
  return [[...new Set(topics)].sort().map((topic) => folder + topic)];
}

/** The tables in which a descriptor's `%key` is looked up. */
export function tablesOf(translations: readonly Translation[], locale: string): Properties[] {
  if (locale !== PSEUDO_LOCALE) return translations.map(({ table }) => table);
  return translations.map(({ table }) => new Map(Array.from(table, ([key, text]) => [key, toPseudo(text)])));
}

/** What a bundle's code gets. Nothing if it has no texts. */
export function messagesOf(translations: readonly Translation[]): PackedMessages | undefined {
  if (translations.length === 0) return undefined;
  const merged = (wanted: boolean): Properties =>
    new Map(translations.toReversed().flatMap(({ table, isOriginal }) => (isOriginal === wanted ? [...table] : [])));
  return packMessages(merged(true), merged(false));
}
