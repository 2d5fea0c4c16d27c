/** A plugin.xml as Eclipse's registry reads it: ids qualified and values translated. */
import type { Contribution, ElementData, ExtensionData, PointData } from '../../protocol/contribution';
import { messagesOf, tablesOf, type Translation, translationsOf } from '../bundles/translations';
import { Memo } from '../collections';
import { keepsDottedIds } from '../descriptors/plugin-xml';
import { lookUp, type Properties, translate } from '../descriptors/properties';
import { trim } from '../descriptors/source-text';
import { setAttribute } from '../descriptors/attributes';
import type { InstalledBundle } from '../model';
import type { Wiring } from '../resolver';
import { type LanguagePack, translationsFrom } from './languages';

interface Declared<Data> {
  /** The bundle or fragment whose file has it. */
  readonly author: InstalledBundle;
  /** The bundle in whose name it is contributed. */
  readonly host: InstalledBundle;
  readonly element: ElementData;
  readonly data: Data;
}

export type DeclaredPoint = Declared<PointData>;
export type DeclaredExtension = Declared<ExtensionData>;

export interface Declarations {
  readonly points: readonly DeclaredPoint[];
  readonly extensions: readonly DeclaredExtension[];
  readonly texts?: Pick<Contribution, 'name' | 'messages'>;
}

/** Points that moved in Eclipse 3.0. A file without `<?eclipse version?>` still means them by their old ids. */
const RENAMED = new Map([
  ...['markerHelp', 'markerImageProviders', 'markerResolution', 'projectNatureImages', 'resourceFilters'].map(
    moved('ui', 'ui.ide'),
  ),
  ...['markerUpdaters', 'documentProviders'].map(moved('ui', 'ui.editors')),
  ...['markerAnnotationSpecification'].map(moved('ui.workbench.texteditor', 'ui.editors')),
  ...['browser', 'luceneAnalyzer', 'webapp'].map(moved('help', 'help.base')),
  ['org.eclipse.ui.markerImageProvider', 'org.eclipse.ui.ide.markerImageProviders'],
  ['org.eclipse.help.support', 'org.eclipse.ui.helpSupport'],
]);

function moved(from: string, to: string): (name: string) => [string, string] {
  return (name) => [`org.eclipse.${from}.${name}`, `org.eclipse.${to}.${name}`];
}

const memo = new Memo<InstalledBundle, Declarations>();

/**
 * The declarations of a host and its fragments, which may translate each other. The texts of the language `packs` take
 * precedence over their own.
 */
export function declarationsOf(
  { bundle: host, fragments }: Pick<Wiring, 'bundle' | 'fragments'>,
  packs: readonly LanguagePack[] = [],
): Declarations {
  return memo.get(host, [...fragments, ...packs.map(({ bundle }) => bundle)], () => {
    const authors = [host, ...fragments];
    const sources = authors.map(({ descriptors }) => descriptors.sideFiles);
    const translations = authors.map(({ descriptors: { manifest, locale } }) => [
      ...translationsFrom(packs, host),
      ...translationsOf(manifest, locale, sources),
    ]);
    const all = authors.map((author, index) => declare(author, host, translations[index]!));
    const messages = messagesOf(translations.flat());
    const name = nameOf(host, translations[0]!);
    return {
      points: all.flatMap(({ points }) => points),
      extensions: all.flatMap(({ extensions }) => extensions),
      texts: { ...(name && { name }), ...(messages && { messages }) },
    };
  });
}

function nameOf(
  { descriptors: { manifest, locale } }: InstalledBundle,
  translations: Translation[],
): string | undefined {
  return manifest.name?.[0] === '%' ? lookUp(manifest.name.slice(1), tablesOf(translations, locale)) : undefined;
}

function declare(author: InstalledBundle, host: InstalledBundle, translations: readonly Translation[]): Declarations {
  const { xml, xmlFile: file = '', locale } = author.descriptors;
  if (!xml) return { points: [], extensions: [] };
  const tables = tablesOf(translations, locale);
  const qualify = (id: string): string => (id.includes('.') && keepsDottedIds(xml) ? id : `${host.id}.${id}`);
  return {
    points: xml.points.map((element) => {
      const { id = '', name = '' } = element.attributes;
      return { author, host, element, data: { id: qualify(trim(id)), label: translate(name, tables) } };
    }),
    extensions: xml.extensions.map((written) => {
      const element = translateElement(written, tables);
      const { id, point: given = '' } = written.attributes;
      const named = given.includes('.') ? trim(given) : `${host.id}.${trim(given)}`;
      const point = (xml.eclipseVersion === undefined && RENAMED.get(named)) || named;
      const { line, column, children: elements, attributes } = element;
      const data = {
        point,
        id: id === undefined ? null : qualify(trim(id)),
        label: attributes.name ?? '',
        file,
        line,
        column,
        elements,
      };
      return { author, host, element, data };
    }),
  };
}

function translateElement(element: ElementData, tables: readonly Properties[]): ElementData {
  const attributes: Record<string, string> = {};
  for (const name in element.attributes) setAttribute(attributes, name, translate(element.attributes[name]!, tables));
  return {
    name: element.name,
    attributes,
    value: element.value && trim(translate(element.value, tables)),
    children:
      element.children.length > 0 ? element.children.map((child) => translateElement(child, tables)) : element.children,
    line: element.line,
    column: element.column,
  };
}
