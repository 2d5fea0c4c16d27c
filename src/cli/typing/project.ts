/** The TypeScript project of a plug-ins folder or a single bundle. */
import { dirname, join } from 'node:path';
import { platformModules } from '../../kernel/bundles/libraries';
import { INSTALLATION } from '../../kernel/installation';
import type { Analysis, InstalledBundle, ResolvedBundle } from '../../kernel/model';
import { INLINED } from '../../node-host/modules/translate';
import { libraryOf } from '../../util/specifiers';
import { packageFolder } from '../npm';
import { findOnEitherSide } from './based-on';
import { libraryPaths } from './libraries';
import { HEADING, type Output } from './source';

/** What may be imported besides code. */
export const ASSETS: string = [
  HEADING,
  'declare module "*.css" {}',
  ...['txt', ...INLINED].map(
    (extension) => `declare module "*.${extension}" { const text: string; export default text; }`,
  ),
  '',
].join('\n');

export interface Packages {
  /** The files that may be behind each package name, best first. */
  readonly paths: ReadonlyMap<string, readonly string[]>;
  /** Names that are wired to more than one file. One project can show only the first. */
  readonly contested: ReadonlySet<string>;
}

/**
 * The packages that `bundles` can import. After them come the packages that the code behind those packages, and behind
 * schemas, can import.
 */
export function wiredPackages(bundles: readonly ResolvedBundle[], analysis: Analysis, output: Output): Packages {
  const resolved = new Map(analysis.resolved.map((one) => [one.bundle, one]));
  const declarers = analysis.resolved.filter(({ declared }) => declared.points.length > 0);
  const paths = new Map<string, string[]>();
  const contested = new Set<string>();
  const own = new Set(bundles);
  const importers = new Set([...own, ...declarers]);
  for (const importer of importers) {
    for (const name of packagesAskedFor(importer, analysis, resolved)) {
      const lookup = findOnEitherSide(analysis, importer.bundle, name);
      if (!lookup) continue;
      importers.add(resolved.get(lookup.exporter)!);
      const { source } = lookup;
      const found: [string, string[]][] = source.library
        ? libraryPaths(
            platformModules(source.files, name) ?? join(output.rootOf(source.files), 'node_modules'),
            libraryOf(name),
            output,
          )
        : [[name, [output.pathOf(source)]]];
      for (const [pattern, files] of found) {
        if (!paths.has(pattern)) paths.set(pattern, files);
        else if (String(paths.get(pattern)) !== String(files) && own.has(importer)) contested.add(name);
      }
    }
  }
  return { paths, contested };
}

/**
 * The packages that a bundle imports or exports, and those exported by the bundles that it requires, re-exported
 * bundles included.
 */
function packagesAskedFor(
  importer: ResolvedBundle,
  analysis: Analysis,
  resolved: ReadonlyMap<InstalledBundle, ResolvedBundle>,
): Set<string> {
  const names = new Set<string>();
  const reached = new Set([importer]);
  for (const one of reached) {
    for (const name of analysis.exportsOf(one.bundle)) names.add(name);
    const requirements = [one.bundle, ...one.fragments].flatMap(({ descriptors }) => descriptors.manifest.requirements);
    for (const { kind, name } of requirements.filter(({ reexport }) => reexport || one === importer)) {
      const provider = [...one.dependencies, ...one.laterDependencies].find(({ id }) => id === name);
      if (kind === 'package') names.add(name);
      else if (provider) reached.add(resolved.get(provider)!);
    }
  }
  return names;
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
  }).map(([name, file]) => [name, [output.pathTo(file)]] as const);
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
    paths: Object.fromEntries([...paths, ...provided]),
  };
  return `${HEADING}${JSON.stringify({ compilerOptions, files, include: ['../**/*'] }, null, 2)}\n`;
}
