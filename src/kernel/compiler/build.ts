/** Compiles a bundle's own code. */
import { dirname, join, resolve } from 'node:path';
import type { Message, Metafile } from 'esbuild';
import { isBuiltIntoMain, Resolver } from '../../node-host/modules/resolve';
import type { CompiledFile } from '../../node-host/modules/settings';
import { translate } from '../../node-host/modules/translate';
import { wrap } from '../../node-host/modules/wrapper';
import type { Side } from '../../protocol';
import { groupBy } from '../../util/group';
import { isDottedName } from '../../util/specifiers';
import { SourceText } from '../descriptors/source-text';
import { assetPlugin, type Loaded, QUERIED } from './assets';
import { explainMissingExport, positionOf } from './diagnostics';
import { assemble, withSources } from './emit';
import { graphPlugin, type Outward } from './graph';
import { findLibrary, type Job, pathIn } from './job';
import { idOfLibrary } from './libraries';
import { API_EXPORTS } from './names';
import { type Compilation, type Diagnostic, LIBRARIES, type PackageImport, unplacedImport } from './program';
import { exportedSpecifiers, scanLibraries, scanSources } from './scan';
import type { Session } from './session';
import { workersOf } from './worker';

const IMPORT_KINDS: Readonly<Record<string, PackageImport['kind']>> = {
  'import-statement': 'static',
  'dynamic-import': 'dynamic',
};

/** The ways in which compiled main-side code can load a file that it does not name outright. */
const LOADS_MORE = /\brequire(\.\w|\((?!"[^"]*"\)))|createRequire|worker_threads|_file\.import\(\w+, \(\((?!"[^"]*"\))/;

type Import = PackageImport & Pick<Outward, 'isLibrary'>;

/**
 * A bundling pass finds the files and the errors, and its output is thrown away. Each file is then compiled alone, so
 * that two classes of a bundle that import the same file share one instance of it.
 */
export async function build(session: Session, side: Side): Promise<Compilation> {
  const { esbuild, job } = session;
  const sources = new Map<string, Loaded>();
  const note = (id: string, loaded: Loaded): void => void sources.set(id, loaded);
  const { metafile, warnings } = await esbuild.build({
    ...session.options,
    entryPoints: [resolve(job.root, job.path)],
    plugins: [assetPlugin(session, note), graphPlugin(session, note)],
  });
  const resolver = new Resolver();
  const fromPlugins = warnings.filter(({ pluginName }) => pluginName);
  const outward = groupBy(fromPlugins, ({ location }) => location?.file);
  const inputs = new Map(Object.entries(metafile.inputs).map(([path, facts]) => [idOf(job, path), { path, facts }]));
  const compiled = await Promise.all(
    [...inputs].map(async ([id, { path, facts }]) => {
      // A package.json can rule a file out for the window.
      const { contents = '', loader = 'js' } = sources.get(id) ?? {};
      const isNodeModule = side === 'main' && resolver.isModule(id);
      const source = { file: id, contents, loader, side, typescript: job.typescript, isNodeModule };
      const { map, ...translation } = await translate(esbuild, source);
      const names = new Map(translation.imports);
      const imports = (outward.get(path) ?? []).map((warning) => toImport(path, warning, names));
      const links = linksOf(job, id, facts, imports, sources);
      const file: CompiledFile = { id, links, ...translation, map: map && withSources(map, () => id) };
      return { file, imports, errors: checkApiImports(path, String(contents), names) };
    }),
  );
  const errors = compiled.flatMap((one) => one.errors);
  if (errors.length > 0) return { ok: false, errors };

  const files = compiled.map(({ file }) => file).filter(({ id }) => side === 'renderer' || sources.has(id));
  const all = compiled.flatMap(({ imports }) => imports);
  const libraries = all.filter(({ isLibrary }) => isLibrary);
  const loadsMore = side === 'main' && files.some(({ code }) => LOADS_MORE.test(code));
  const isOpen = loadsMore || (side === 'main' && libraries.length > 0);
  const scanned = loadsMore ? scanSources(job.root, 'renderer', (file) => session.read(file)) : [];
  const imports = [
    ...all.filter(({ isLibrary }) => !isLibrary),
    ...(isOpen ? laterImports(job, [...scanned, ...scanLibraries(job, libraries)]) : []),
  ];
  const entry = idOf(job, Object.values(metafile.outputs).find(({ entryPoint }) => entryPoint)?.entryPoint ?? job.path);
  const started = side === 'main' ? [] : [...sources].flatMap(([id, { contents }]) => workersOf(id, String(contents)));
  const workers = started.map((file) => pathIn(job.root, file));
  const exports = files.find(({ id }) => id === entry)?.exports;
  return {
    ok: true,
    program: { ...assemble(job, files), ...session.record, entry, imports, libraries, exports, workers, isOpen },
  };
}

/**
 * Builds an empty module at the bundle's root. Other bundles import the libraries that the bundle exports through it.
 */
export function buildLibraryExports(job: Job, side: Side): Compilation {
  const id = join(job.root, LIBRARIES);
  const names = side === 'main' ? [] : exportedSpecifiers(job);
  const links = Object.fromEntries(names.map((name) => [name, idOfLibrary(job, name)]));
  const script = assemble(job, [{ id, links, code: wrap(side, 'script', '') }]);
  const libraries = names.map(unplacedImport);
  const imports = side === 'main' ? laterImports(job) : [];
  const record = { side, root: job.root, inputs: [], linked: [], warnings: [] };
  return { ok: true, program: { ...script, ...record, entry: id, imports, libraries, isOpen: side === 'main' } };
}

/**
 * The packages that files loaded at run time may import. They are linked in advance, because such a file is loaded
 * synchronously and cannot wait for them.
 */
function laterImports(job: Job, own: readonly string[] = []): PackageImport[] {
  const libraries = job.imported.filter((name) => !isDottedName(name));
  return [...libraries, ...own.filter((name) => !isBuiltIntoMain(name) && !findLibrary(job, job.root, name))].map(
    unplacedImport,
  );
}

/** esbuild lists a file once more for each set of attributes that it is imported with. */
function idOf({ root }: Job, input: string): string {
  const path = input.replace(/ with \{ .* \}$/, '');
  return path.startsWith(`${QUERIED}:`) ? path : resolve(root, path);
}

function toImport(
  path: string,
  { text, detail, location }: Message,
  names: ReadonlyMap<string, readonly string[]>,
): Import {
  const { kind, isLibrary } = detail as Outward;
  const taken = names.get(text) ?? [];
  return { name: text, kind: IMPORT_KINDS[kind] ?? 'require', names: taken, isLibrary, path, ...positionOf(location) };
}

function linksOf(
  job: Job,
  id: string,
  { imports }: Metafile['inputs'][string],
  outward: readonly Import[],
  everyFile: ReadonlyMap<string, unknown>,
): CompiledFile['links'] {
  const isInWindow = job.side === 'renderer';
  // The main side finds libraries, computed paths and paths with a query as it runs.
  const computed = isInWindow && imports.some(({ path }) => path.includes('*')) ? [...everyFile.keys()] : [];
  return Object.fromEntries([
    ...computed.map((file) => [pathIn(dirname(id), file).replace(/^(?!\.\.\/)/, './'), file]),
    ...imports
      .filter(({ external }) => !external)
      .map(({ original, path }) => [original ?? path, idOf(job, path)] as const)
      .filter(([, file]) => isInWindow || everyFile.has(file)),
    ...outward
      .filter(({ isLibrary }) => isInWindow || !isLibrary)
      .map(({ name, isLibrary }) => [name, isLibrary ? idOfLibrary(job, name) : null]),
  ]);
}

function checkApiImports(file: string, source: string, names: ReadonlyMap<string, readonly string[]>): Diagnostic[] {
  return [...API_EXPORTS].flatMap(([from, exported]) =>
    (names.get(from) ?? [])
      .filter((name) => !exported.includes(name))
      .map((name) => {
        const [other] = [...API_EXPORTS].find(([, theirs]) => theirs.includes(name)) ?? [];
        const text = new SourceText(source);
        const at = text.text.search(new RegExp(`\\b${name}\\b[^{}]*\\}`));
        const explanation = explainMissingExport(from, name, exported);
        const remedy = other ? `Import it from ${other}.` : explanation.remedy;
        return { ...explanation, remedy, file, ...text.positionAt(Math.max(at, 0)) };
      }),
  );
}
