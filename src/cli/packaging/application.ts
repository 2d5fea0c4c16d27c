/** What is to be packaged, as the product's bundles declare it. */
import { locate } from '../../kernel/bundles/files';
import { MANIFEST } from '../../kernel/bundles/missing-manifest';
import { readHeaders } from '../../kernel/descriptors/headers';
import { listOf, quote } from '../../kernel/descriptors/problems';
import type { Analysis, InstalledBundle, ResolvedBundle } from '../../kernel/model';
import { type Product, readProduct } from '../../kernel/product';
import { PRODUCT_POINT } from '../../protocol/product';
import { CommandError } from '../command';
import type { Survey } from '../survey';

export interface Application {
  /** The id of the bundle that declares the product. The next three fields also come from that bundle. */
  readonly id: string;
  readonly version: string;
  readonly vendor: string;
  readonly contact?: string;
  readonly product: Product;
  /** The program's file name, without an extension. It has only small letters, digits, dots and dashes. */
  readonly executable: string;
  readonly fileTypes: readonly FileType[];
  /** The product's own bundles. */
  readonly bundles: readonly InstalledBundle[];
  /** The platform's bundles that the app gets. */
  readonly platform: readonly InstalledBundle[];
}

export interface FileType {
  /** Without the dot. */
  readonly extension: string;
  readonly name: string;
  /** For a type that systems know already, such as text/csv. */
  readonly mediaType?: string;
}

/** The platform's bundles that a product has only if it requires them. */
const ON_REQUEST = ['penumbra.editor.text', 'penumbra.pde'];

/** `archives` is where a zipped bundle may be unpacked. */
export function applicationOf({ analysis, bundles }: Survey, archives: string): Application {
  const { bundle, contribution } = productBundle(analysis);
  const product = readProduct(analysis, () => archives);
  const words = product.name
    .toLowerCase()
    .match(/[a-z\d]+/g)
    ?.join('-');
  const own = bundles.filter((one) => !one.descriptors.isPlatform && analysis.whyUnresolved(one) === undefined);
  const declared = contribution.extensions.find(({ point }) => point === PRODUCT_POINT)?.elements[0]?.children ?? [];
  const mention = headerOf(bundle, 'bundle-vendor');
  return {
    id: bundle.id,
    version: bundle.version.split('.', 3).join('.'),
    // An installer's texts are not translated.
    vendor: mention && !mention.startsWith('%') ? mention : product.name,
    contact: headerOf(bundle, 'bundle-contactaddress'),
    product,
    // If the program were named "electron", Electron would not consider itself a packaged application.
    executable: words && words !== 'electron' ? words : `${bundle.id.toLowerCase().replace(/[^a-z\d.]/g, '-')}-app`,
    fileTypes: declared.filter(({ name }) => name === 'fileType').map(({ attributes }) => readFileType(attributes)),
    bundles: own,
    platform: platformFor(own, analysis),
  };
}

/** The name of an installer's file, by which `publish` tells what it is for. */
export function installerName({ executable, version }: Application, system: string, extension: string): string {
  return `${executable}-${version}-${system}.${extension}`;
}

function productBundle({ resolved }: Analysis): ResolvedBundle {
  const found = resolved.filter(({ contribution }) =>
    contribution.extensions.some((one) => one.point === PRODUCT_POINT && one.elements[0]),
  );
  if (found.length === 1) return found[0]!;
  if (found.length > 1) {
    const ids = found.map(({ bundle }) => bundle.id);
    throw new CommandError(`${listOf(ids)} each declare a product. Package one at a time.`);
  }
  throw new CommandError(
    'No bundle declares a product. Add this to a plugin.xml:\n' +
      `  <extension point="${PRODUCT_POINT}">\n    <product name="My App"/>\n  </extension>`,
  );
}

function headerOf({ descriptors: { tree } }: InstalledBundle, name: string): string | undefined {
  const { headers } = readHeaders(tree.readDescriptor(locate(tree, MANIFEST)!));
  return headers.findLast((header) => header.name.toLowerCase() === name)?.value.trim() || undefined;
}

function readFileType(attributes: Readonly<Record<string, string | undefined>>): FileType {
  const { extension: given = '', name = '', mediaType } = attributes;
  const extension = given
    .trim()
    .replace(/^\*?\./, '')
    .toLowerCase();
  if (!/^[\p{L}\d][\p{L}\d_+-]*$/u.test(extension)) {
    throw new CommandError(`The file type ${quote(name)} has the extension ${quote(given)}. Write one, such as "csv".`);
  }
  if (mediaType !== undefined && !/^[\w.+-]+\/[\w.+-]+$/.test(mediaType)) {
    throw new CommandError(`${quote(mediaType)} is no media type. Write one such as "text/csv", or leave it out.`);
  }
  return { extension, name, mediaType };
}

function platformFor(own: readonly InstalledBundle[], { resolved }: Analysis): InstalledBundle[] {
  const wirings = new Map(
    resolved.map((one) => [one.bundle, [...one.dependencies, ...one.laterDependencies, ...one.fragments]]),
  );
  // A fragment has no wiring of its own, but it needs its host.
  for (const { bundle, fragments } of resolved) for (const fragment of fragments) wirings.set(fragment, [bundle]);
  const always = resolved.filter(({ bundle }) => bundle.descriptors.isPlatform && !ON_REQUEST.includes(bundle.id));
  const reached = new Set([...own, ...always.map(({ bundle }) => bundle)]);
  for (const bundle of reached) for (const provider of wirings.get(bundle) ?? []) reached.add(provider);
  return [...reached].filter(({ descriptors }) => descriptors.isPlatform);
}
