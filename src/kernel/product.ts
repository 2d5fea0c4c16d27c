import { join } from 'node:path';
import type { ElementData } from '../protocol/contribution';
import { PRODUCT_POINT } from '../protocol/product';
import { declarationsOf } from './analysis/declarations';
import { readBundle } from './bundles';
import { systemLocale } from './locale';
import type { Analysis, ResolvedBundle } from './model';

/** What a product changes in the workbench. */
export interface Customisation {
  readonly developerTools: boolean;
  /**
   * What the product hides. A command is named by its id. Anything else is named by its kind and id, as in `view:ID`.
   */
  readonly hidden: readonly string[];
  /** The views that stay although they are developer tools, named in the same way. */
  readonly shown: readonly string[];
  /** By the id of the preference. */
  readonly defaults: ReadonlyMap<string, string>;
  readonly menus: readonly string[];
}

/** How the application presents itself. */
export interface Product extends Customisation {
  /** The id of the bundle that declares it. */
  readonly bundle?: string;
  readonly name: string;
  readonly about: string;
  /** The path of a PNG file. */
  readonly icon?: string;
  readonly perspective?: string;
  /** The name of the data folder, inside the system's folder for application data. */
  readonly dataFolder: string;
}

export const NO_CUSTOMISATION: Customisation = {
  developerTools: true,
  hidden: [],
  shown: [],
  defaults: new Map(),
  menus: [],
};

const PLAIN: Product = {
  ...NO_CUSTOMISATION,
  name: 'Penumbra',
  about: 'A rich-client platform with Eclipse’s plug-in model.',
  dataFolder: 'Penumbra',
};

/** The first contribution to the product point. `cacheIn` says where an archive is unpacked for its icon. */
export function readProduct(analysis: Analysis, cacheIn: (dataFolder: string) => string): Product {
  const found = findProduct(analysis);
  if (!found) return PLAIN;
  const { bundle } = found.resolved;
  const { name = '', about = '', icon, perspective, dataFolder } = found.element.attributes;
  const folder = (dataFolder || nameInSystemLocale(found.resolved) || name).replace(/[/\\:*?"<>|]|^\.+/g, '_');
  return {
    ...customisationOf(found.element),
    bundle: bundle.id,
    name,
    about,
    icon: icon && bundle.files.isFile(icon) ? join(bundle.files.materialize(cacheIn(folder)), icon) : undefined,
    perspective,
    dataFolder: folder,
  };
}

export function findCustomisation(analysis: Analysis): Customisation | undefined {
  const found = findProduct(analysis);
  return found && customisationOf(found.element);
}

function findProduct(analysis: Analysis): { resolved: ResolvedBundle; element: ElementData } | undefined {
  for (const resolved of analysis.resolved) {
    const element = resolved.contribution.extensions.find(({ point }) => point === PRODUCT_POINT)?.elements[0];
    if (element?.attributes.name) return { resolved, element };
  }
  return undefined;
}

function customisationOf({ attributes, children }: ElementData): Customisation {
  const all = (name: string): ElementData['attributes'][] =>
    children.filter((child) => child.name === name).map((child) => child.attributes);
  const namesIn = (given: ElementData['attributes']): string[] =>
    Object.entries(given).map(([kind, id]) => (kind === 'command' ? id : `${kind}:${id}`));
  return {
    developerTools: attributes.developerTools?.toLowerCase() !== 'false',
    hidden: all('hide').flatMap(namesIn),
    shown: all('show').flatMap(namesIn),
    defaults: new Map(all('default').map(({ preference = '', value = '' }) => [preference, value])),
    menus: all('menu').map(({ name = '' }) => name),
  };
}

/** The name may be translated. The data folder must not move when the user chooses or installs a language. */
function nameInSystemLocale({ bundle: host, fragments: others }: ResolvedBundle): string | undefined {
  const [bundle, ...fragments] = [host, ...others].flatMap((one) =>
    one.descriptors.locale === systemLocale()
      ? one
      : (readBundle(one.location, { locale: systemLocale() }).bundle ?? []),
  );
  // A copy, so that what the analysis remembers of the bundle stays as it is.
  const extensions = bundle ? declarationsOf({ bundle: { ...bundle }, fragments }).extensions : [];
  return extensions.find(({ data }) => data.point === PRODUCT_POINT)?.data.elements[0]?.attributes.name;
}
