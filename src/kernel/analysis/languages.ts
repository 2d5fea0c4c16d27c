/** Plug-ins that translate other bundles. */
import { LANGUAGES_POINT } from '../../protocol/product';
import type { Translation } from '../bundles/translations';
import { localeSuffixes } from '../descriptors/properties';
import type { InstalledBundle } from '../model';

/** A `<language>` that has files. */
export interface LanguagePack {
  readonly bundle: InstalledBundle;
  readonly folder: string;
  /** How the names of its files end, such as `_fr_CA`. */
  readonly suffix: string;
}

export function packsIn(bundle: InstalledBundle): LanguagePack[] {
  const extensions = bundle.descriptors.xml?.extensions ?? [];
  return extensions
    .filter(({ attributes }) => attributes.point?.trim() === LANGUAGES_POINT)
    .flatMap(({ children }) => children)
    .flatMap(({ attributes: { locale, folder } }) =>
      locale?.trim() && folder ? { bundle, folder: folder.trim(), suffix: localeSuffixes(locale.trim())[0]! } : [],
    );
}

export function pathIn({ folder, suffix }: Pick<LanguagePack, 'folder' | 'suffix'>, id: string): string {
  return `${folder}/${id}${suffix}.properties`;
}

/**
 * Reads the files that a bundle's language packs have for its locale, so that their faults are among the problems of
 * reading that bundle.
 */
export function readPacks(bundle: InstalledBundle): void {
  const { sideFiles, locale } = bundle.descriptors;
  for (const { folder, suffix } of packsIn(bundle)) {
    if (!localeSuffixes(locale).includes(suffix)) continue;
    const ending = `${suffix}.properties`.toLowerCase();
    for (const name of sideFiles.list(folder))
      if (name.toLowerCase().endsWith(ending)) sideFiles.properties(`${folder}/${name}`);
  }
}

/** What the packs have for a bundle in its locale, best first. The files of other languages are not read. */
export function translationsFrom(packs: readonly LanguagePack[], { id, descriptors }: InstalledBundle): Translation[] {
  if (packs.length === 0) return [];
  return localeSuffixes(descriptors.locale)
    .flatMap((suffix) => packs.filter((pack) => pack.suffix === suffix))
    .flatMap((pack) => {
      const table = pack.bundle.descriptors.sideFiles.properties(pathIn(pack, id));
      return table ? { table, isOriginal: false } : [];
    });
}
