/** The TypeScript project of a plug-ins folder or a single bundle. */
import { dirname, join } from 'node:path';
import { INSTALLATION } from '../../kernel/installation';
import type { Analysis, ResolvedBundle } from '../../kernel/model';
import { packageFolder } from '../packages';
import { findOnEitherSide } from './based-on';
import { HEADING, type Output } from './source';

const AS_TEXT = [
  'txt',
  'svg',
  'png',
  'jpg',
  'jpeg',
  'gif',
  'webp',
  'avif',
  'ico',
  'woff',
  'woff2',
  'ttf',
  'otf',
  'eot',
];

/** What may be imported besides code. */
export const ASSETS: string = [
  HEADING,
  'declare module "*.css" {}',
  ...AS_TEXT.map((extension) => `declare module "*.${extension}" { const text: string; export default text; }`),
  '',
].join('\n');

export interface Packages {
  /** The file behind each package name. */
  readonly paths: ReadonlyMap<string, string>;
  /** Names that are wired to more than one file. One project can show only the first. */
  readonly contested: ReadonlySet<string>;
}

/** The packages that `bundles` can import, then those that the code behind these packages and behind schemas can. */
export function wiredPackages(bundles: readonly ResolvedBundle[], analysis: Analysis, output: Output): Packages {
  const resolved = new Map(analysis.resolved.map((one) => [one.bundle, one]));
  const declarers = analysis.resolved.filter(({ declared }) => declared.points.length > 0);
  const paths = new Map<string, string>();
  const contested = new Set<string>();
  const importers = new Set([...bundles, ...declarers]);
  for (const importer of importers) {
    const reached = new Set([importer]);
    for (const { bundle, dependencies, laterDependencies } of reached) {
      for (const provider of [...dependencies, ...laterDependencies]) reached.add(resolved.get(provider)!);
      for (const name of analysis.exportsOf(bundle)) {
        const lookup = findOnEitherSide(analysis, importer.bundle, name);
        if (!lookup) continue;
        importers.add(resolved.get(lookup.exporter)!);
        const path = output.pathOf(lookup.source);
        if (!paths.has(name)) paths.set(name, path);
        else if (paths.get(name) !== path && bundles.includes(importer)) contested.add(name);
      }
    }
  }
  return { paths, contested };
}

/** Both sides share one project, since a schema may name an interface from either. `penumbra check` keeps them apart. */
export function describeProject({ paths }: Packages, files: readonly string[], output: Output): string {
  const api = join(INSTALLATION, 'out', 'types', 'api');
  const provided = Object.entries({
    'penumbra-rcp': join(api, 'index.d.ts'),
    'penumbra-rcp/react': join(api, 'react.d.ts'),
    react: join(packageFolder('@types/react'), 'index.d.ts'),
    'react/jsx-runtime': join(packageFolder('@types/react'), 'jsx-runtime.d.ts'),
    'react-dom': join(packageFolder('@types/react-dom'), 'index.d.ts'),
    'react-dom/client': join(packageFolder('@types/react-dom'), 'client.d.ts'),
    electron: join(packageFolder('electron'), 'electron.d.ts'),
  }).map(([name, file]) => [name, output.pathTo(file)] as const);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: 'es2023',
    lib: ['es2023', 'dom', 'dom.iterable'],
    module: 'preserve',
    moduleResolution: 'bundler',
    jsx: 'react-jsx',
    isolatedModules: true,
    allowJs: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    types: ['node'],
    typeRoots: [output.pathTo(dirname(packageFolder('@types/node')))],
    paths: Object.fromEntries([...paths, ...provided].map(([name, path]) => [name, [path]])),
  };
  return `${HEADING}${JSON.stringify({ compilerOptions, files, include: ['../**/*'] }, null, 2)}\n`;
}
