/** Reads the `<language>` elements that bundles contribute. */
import type { ConfigurationElement } from 'penumbra-rcp';

export const LANGUAGES = 'penumbra.editor.text.languages';

/**
 * How well a language fits a file's name, or 0 if it does not fit. A whole name fits better than an extension, and a long
 * extension better than a short one. The workbench ranks editors in the same way, and a test keeps the two in step.
 */
export function fitOf({ attributes }: Pick<ConfigurationElement, 'attributes'>, fileName: string): number {
  const name = fileName.toLowerCase();
  if (listIn(attributes.filenames?.toLowerCase()).includes(name)) return name.length + 1;
  const endings = listIn(attributes.extensions?.toLowerCase()).map((ending) => ending.replace(/^(\*?\.)?/, '.'));
  return Math.max(0, ...endings.filter((ending) => name.endsWith(ending)).map(({ length }) => length));
}

export function serverOf(language: Pick<ConfigurationElement, 'getChildren'>): ConfigurationElement | undefined {
  return language.getChildren('server')[0];
}

/** The items of an attribute such as `extensions`. */
export function listIn(attribute: string | undefined): string[] {
  return (attribute ?? '')
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}
