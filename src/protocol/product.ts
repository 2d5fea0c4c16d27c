/** What a product changes in the workbench, as the kernel and the window both read it. */
import { WORKBENCH } from '.';

export const PRODUCT_POINT = `${WORKBENCH}.product`;
export const LANGUAGES_POINT = `${WORKBENCH}.languages`;
export const DEVELOPER_TOOLS_PREFERENCE = `${WORKBENCH}.developerTools`;
export const LOCALE_PREFERENCE = `${WORKBENCH}.locale`;
export const THEME_PREFERENCE = `${WORKBENCH}.theme`;
/** The id of the command, and of its action, that copies or saves a report for support. */
export const SUPPORT_REPORT = 'penumbra.runtime.report';

/** The workbench's own commands that are meant for the authors of plug-ins. */
export const DEVELOPER_COMMANDS: readonly string[] = [
  'openFolder',
  'installFolder',
  'introduction',
  'toggleDevTools',
].map((name) => `${WORKBENCH}.${name}`);

/** What a customer reads for a plug-in. If it has no name of its own, the end of its id or file name has to do. */
export function nameForCustomers({ id, name }: { readonly id: string; readonly name?: string }): string {
  if (name && name !== id) return name;
  const word =
    id
      .replace(/([-_]\d[\w.-]*)?(\.(zip|jar))?$/i, '')
      .split('.')
      .at(-1) || id;
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/**
 * Chooses the words for what has gone wrong with a bundle. With the developer tools, the user reads `forAuthors`.
 * Without them, the user reads the text that is made from the plug-in's name.
 */
export type Wording = (bundle: string, forAuthors: string, forCustomers: (name: string) => string) => string;

/** The command line is for authors. */
export const FOR_AUTHORS: Wording = (_, forAuthors) => forAuthors;

export function createWording(hasDeveloperTools: () => boolean, nameOf: (id: string) => string | undefined): Wording {
  return (id, forAuthors, forCustomers) =>
    hasDeveloperTools() ? forAuthors : forCustomers(nameForCustomers({ id, name: nameOf(id) }));
}
