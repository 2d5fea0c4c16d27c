/** Gives an editor the language that bundles have contributed for its text. */
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { type ConfigurationElement, bundle, log, messages, workbench } from 'penumbra-rcp';
import { useConfigurationElements } from 'penumbra-rcp/react';
import { baseName } from 'penumbra.widgets.internal';
import { useEffect } from 'react';
import { fitOf, LANGUAGES } from '../common/declarations';
import type { EditorLanguage } from '../common/language';

/** A file, or the id of a language. */
export type Subject = { readonly path: string; readonly id?: never } | { readonly id?: string; readonly path?: never };

const compartment = new Compartment();
const reported = new WeakSet<ConfigurationElement>();

/** An editor that uses the hook needs this among its extensions. */
export const languageSlot: Extension = compartment.of([]);

/** Gives the language's element, or nothing for plain text. The editor follows when that bundle is reloaded. */
export function useLanguage(view: EditorView | undefined, { path, id }: Subject): ConfigurationElement | undefined {
  const languages = useConfigurationElements(LANGUAGES as string);
  const language = bestOf(languages, (one) => (path ? fitOf(one, baseName(path)) : Number(one.attributes.id === id)));
  useEffect(() => {
    let isWanted = true;
    if (view)
      void load(language, path).then(
        (loaded) => isWanted && view.dispatch({ effects: compartment.reconfigure(loaded) }),
      );
    return () => void (isWanted = false);
  }, [view, language, path]);
  return language;
}

function bestOf(
  languages: readonly ConfigurationElement[],
  fit: (language: ConfigurationElement) => number,
): ConfigurationElement | undefined {
  const isBuiltIn = ({ contributor }: ConfigurationElement): number => Number(contributor === bundle.id);
  return languages.filter((one) => fit(one) > 0).sort((a, b) => fit(b) - fit(a) || isBuiltIn(a) - isBuiltIn(b))[0];
}

async function load(language: ConfigurationElement | undefined, path: string | undefined): Promise<Extension> {
  if (!language?.attributes.class) return [];
  try {
    const contributed: EditorLanguage = await language.createExecutableExtension('class');
    const extensions = await contributed.getExtensions(path);
    // This refuses what would otherwise break the editor that it is put into.
    EditorState.create({ extensions });
    return extensions;
  } catch (error) {
    if (!reported.has(language)) report(language, error);
    reported.add(language);
    return [];
  }
}

function report({ attributes, contributor }: ConfigurationElement, error: unknown): void {
  const remedy = /multiple instances/.test(String(error))
    ? '. If it has a CodeMirror of its own, name the packages that the text editor exports under Import-Package'
    : '';
  log.error(`The language "${attributes.id}" of ${contributor} could not be loaded${remedy}`, error);
  workbench.notify(messages.get('language.failed', { language: String(attributes.name) }), { severity: 'warning' });
}
