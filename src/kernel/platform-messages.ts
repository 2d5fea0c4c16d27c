import { join } from 'node:path';
import { WORKBENCH } from '../protocol';
import { setPlatformCatalogue } from '../protocol/messages';
import { Catalogue, type PackedMessages } from '../protocol/messages/catalogue';
import { once } from '../util/once';
import { readBundle } from './bundles';
import { messagesOf, translationsOf } from './bundles/translations';
import { PLATFORM_FOLDER } from './installation';
import type { Analysis } from './model';

/**
 * Gives this process the platform's texts. They come from the latest analysis, which knows the installed languages.
 * While there is none, they are read from the installation.
 */
export function speak(locale: string, latest?: () => Analysis | undefined): void {
  const shipped = once(() => {
    const descriptors = readBundle(join(PLATFORM_FOLDER, WORKBENCH), { locale }).bundle?.descriptors;
    return descriptors && messagesOf(translationsOf(descriptors.manifest, locale, [descriptors.sideFiles]));
  });
  const read = (): PackedMessages | undefined =>
    latest?.()?.resolved.find(({ bundle }) => bundle.id === WORKBENCH)?.contribution.messages ?? shipped();
  setPlatformCatalogue(new Catalogue(locale, read, console.warn));
}
