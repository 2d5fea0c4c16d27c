/**
 * Compiles all the libraries that a bundle uses in the window into one script. Its classes share that, and a save of
 * their code leaves it alone. Each entry point is evaluated when it is first imported.
 */
import { dirname, resolve } from 'node:path';
import type { BuildResult, Message, Metafile, Plugin } from 'esbuild';
import { hashOf } from '../../node-host/hash';
import { messagesOf } from '../../node-host/modules/esbuild';
import { LITERAL, readLiteral } from '../../node-host/modules/literals';
import { isBuiltIntoMain, isPath } from '../../node-host/modules/resolve';
import type { CompiledFile } from '../../node-host/modules/settings';
import { INLINED } from '../../node-host/modules/translate';
import { FILE, REROUTED, wrap } from '../../node-host/modules/wrapper';
import { isInside } from '../paths';
import { assetPlugin } from './assets';
import { toDiagnostic } from './diagnostics';
import { assemble, META, outputOf, withMetas, withSources } from './emit';
import { PROVIDED_BESIDE_REACT, PROVIDED_IN_WINDOW } from './graph';
import type { Picks } from './picks';
import { LIBRARIES, type Offer, type Program, unplacedImport } from './program';
import type { Session } from './session';

type Built = BuildResult<{ write: false; metafile: true }>;

/** What the earlier attempts to build the libraries have found out. */
interface Findings {
  /** The specifiers that use top-level await. */
  readonly awaiting: Set<string>;
  /** What the libraries import and the bundle does not have. */
  readonly missing: Set<string>;
  readonly failures: Map<string, readonly Message[]>;
  /** The libraries that, as far as is known, can be compiled in part, each with the names that are needed. */
  readonly picks: Map<string, readonly string[]>;
}

const ASKED = 'library:';
const PICKED = 'picked';
const TABLE_LINE = new RegExp(`^ {2}(${LITERAL}): .*`, 'gm');
/**
 * These imports are aliased. Nearly every file of a library imports them, and resolving each through an esbuild plug-in
 * would make the build a third longer.
 */
const ALIASED = ['react', 'react/jsx-runtime'];

export function idOfLibrary({ root }: { root: string }, specifier: string): string {
  return `${resolve(root, 'node_modules', LIBRARIES)}/${specifier}`;
}

export async function buildLibraries(session: Session, specifiers: readonly string[], picks: Picks): Promise<Program> {
  const { job } = session;
  const findings: Findings = { awaiting: new Set(), missing: new Set(), failures: new Map(), picks: new Map(picks) };
  const built = await bundleUsable(session, specifiers, findings);
  const { metafile } = built;
  const code = withMetas(outputOf(built, '.js'), job.root, metafile);
  const table: CompiledFile = {
    id: idOfLibrary(job, `[${hashOf(specifiers)}]`),
    links: {},
    code: wrap('renderer', 'script', `exports = module = undefined;${code}`),
    map: withSources(outputOf(built, '.map'), (path) => resolve(job.root, decodeURI(path))),
  };
  const offers: Record<string, Offer> = {};
  const entryFiles: CompiledFile[] = [];
  const entries = new Map(metafile.inputs[LIBRARIES]?.imports.map(({ original, path }) => [original, path]));
  for (const name of specifiers) {
    const errors = findings.failures.get(name)?.map((message) => toDiagnostic(message, job));
    const entry = entries.get(ASKED + name) ?? '';
    const isModule = metafile.inputs[entry]?.format === 'esm';
    const picked = entry.startsWith(`${PICKED}:`) ? picks.get(name) : undefined;
    const exports = picked ? foundOf(code, name, picked) : isModule ? exportsOf(code, name) : undefined;
    offers[name] = { errors, picks: picked, exports };
    const kind = findings.awaiting.has(name) ? 'awaiting' : isModule ? 'module' : 'script';
    const lookup = `require("table")[${JSON.stringify(name)}]()${picked ? '.picks' : ''}`;
    const value =
      kind === 'awaiting' ? `Object.defineProperty(await ${lookup}, "__esModule", { value: true })` : lookup;
    const body = errors ? `throw new Error(${JSON.stringify(errors[0]?.message)});` : `module.exports = ${value};`;
    const imports = kind === 'script' ? undefined : [];
    entryFiles.push({
      id: idOfLibrary(job, name),
      links: { table: table.id },
      imports,
      code: wrap('renderer', kind, body),
    });
  }
  const paths = Object.keys(metafile.inputs);
  const wired = paths
    .flatMap((path) => /^wired:(.*)/.exec(path)?.[1] ?? [])
    .filter((name) => !PROVIDED_IN_WINDOW.test(name));
  const faulty = Object.values(offers).flatMap(({ errors = [] }) => errors.map(({ file }) => file));
  const files = [...paths.filter(isOnDisk), ...faulty].map((path) => resolve(job.root, path));
  return {
    ...assemble(job, [...entryFiles, table]),
    ...session.record,
    inputs: [...new Set([...files, ...session.reads.keys()])],
    entry: table.id,
    imports: wired.map(unplacedImport),
    libraries: [],
    offers,
  };
}

/**
 * Builds the entry points that can be built. If the build fails, the list is halved until the faulty entry point is
 * found, so that it does not take the others with it.
 */
async function bundleUsable(session: Session, specifiers: readonly string[], findings: Findings): Promise<Built> {
  const attempt = async (names: readonly string[]): Promise<Built | undefined> => {
    try {
      return await bundle(session, names, findings);
    } catch (error) {
      const messages = messagesOf(error);
      if (names.length === 1) findings.failures.set(names[0]!, messages);
      else for (const half of [names.slice(0, names.length >> 1), names.slice(names.length >> 1)]) await attempt(half);
      return undefined;
    }
  };
  return (await attempt(specifiers)) ?? bundle(session, specifiers, findings);
}

/**
 * Lets esbuild resolve and read files by itself, which is many times as fast as a plug-in. If esbuild has used files
 * that it should not, the build is repeated.
 */
async function bundle(session: Session, asked: readonly string[], findings: Findings): Promise<Built> {
  const { esbuild, job, options } = session;
  const { awaiting, missing, failures, picks } = findings;
  const specifiers = asked.filter((name) => !failures.has(name));
  const lines = specifiers.map(
    (name) =>
      `${JSON.stringify(name)}: () => ${awaiting.has(name) ? 'import' : 'require'}(${JSON.stringify(ASKED + name)}),\n`,
  );
  const countFindings = (): number => awaiting.size + missing.size + failures.size - picks.size;
  const before = countFindings();
  try {
    const built = await esbuild.build({
      ...options,
      stdin: {
        contents: `${FILE}.module.exports = {\n${lines.join('')}};`,
        resolveDir: job.root,
        sourcefile: LIBRARIES,
      },
      define: { ...options.define, ...REROUTED.renderer, 'import.meta': META },
      loader: Object.fromEntries([
        ...INLINED.map((extension) => [`.${extension}`, 'dataurl']),
        ['.js', 'jsx'],
        ['.node', 'empty'],
      ]),
      alias: Object.fromEntries(ALIASED.map((name) => [name, `data:text/javascript,${wiredTo(name)}`])),
      banner: { js: '/**/' },
      sourcemap: 'external',
      sourcesContent: false,
      plugins: [assetPlugin(session), outsidePlugin(session, findings)],
    });
    noteStrays(session, built.metafile, missing);
    // The exports of CommonJS can be anything, and have to be passed on as they are.
    for (const name of picks.keys()) {
      const [library] = built.metafile.inputs[`${PICKED}:${name}`]?.imports ?? [];
      if (library && built.metafile.inputs[library.path]?.format !== 'esm') picks.delete(name);
    }
    // esbuild does not always refuse to require a module that awaits.
    const code = outputOf(built, '.js');
    for (const name of code.includes('__esm({\n  async ') ? specifiers : []) {
      const [, init] = /\((init_\S+)\(\), /.exec(lineFor(code, name)) ?? [];
      if (code.includes(`var ${init} = __esm({\n  async `)) awaiting.add(name);
    }
    if (countFindings() === before) return built;
  } catch (error) {
    for (const { text, location } of messagesOf(error)) {
      const [, name] = /^Could not resolve "(.*)"/.exec(text) ?? [];
      if (name && !isPath(name) && !name.startsWith(ASKED)) missing.add(name);
      if (location?.file === LIBRARIES && text.includes('top-level await'))
        awaiting.add(specifiers[location.line - 2]!);
    }
    if (countFindings() === before) throw error;
  }
  return bundle(session, asked, findings);
}

/** esbuild also looks in the folders above the bundle. Anything that it has found there is recorded as missing. */
function noteStrays(session: Session, { inputs }: Metafile, missing: Set<string>): void {
  const { root } = session.job;
  for (const [importer, { imports }] of Object.entries(inputs)) {
    for (const { path, original = '.', external } of imports) {
      if (external || !isOnDisk(path) || path.startsWith('node_modules/') || isInside(root, resolve(root, path)))
        continue;
      if (isPath(original) || original.startsWith('#') || original.startsWith(ASKED)) continue;
      if (!session.findLibrary(dirname(resolve(root, importer)), original)) missing.add(original);
    }
  }
}

/** Finds the entry points as `import` would, and lets libraries reach React, the API and other bundles' packages. */
function outsidePlugin(session: Session, { awaiting, missing, failures, picks }: Findings): Plugin {
  const { root, imported } = session.job;
  const escape = (name: string): string => name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const names = [
    ...[...missing].map((name) => `^${escape(name)}$`),
    ...imported.map((name) => `^${escape(name)}(/|$)`),
  ];
  return {
    name: 'outside',
    setup(build): void {
      build.onResolve({ filter: new RegExp(`^${ASKED}`) }, async ({ path, namespace: asker }) => {
        const name = path.slice(ASKED.length);
        session.findLibrary(root, name);
        const {
          errors,
          path: file,
          namespace,
          sideEffects,
        } = await build.resolve(name, { kind: 'import-statement', resolveDir: root });
        const isPicked = !sideEffects && picks.has(name) && !awaiting.has(name) && asker !== PICKED;
        if (errors.length === 0) return isPicked ? { path: name, namespace: PICKED } : { path: file, namespace };
        failures.set(name, errors);
        return { path: name, namespace: 'absent' };
      });
      // Resolves React's other entry points, which the alias for `react` would otherwise catch too.
      build.onResolve({ filter: /^react\/([^j]|jsx-d)/ }, ({ path, kind, resolveDir }) => {
        const folder = session.findLibrary(resolveDir, path);
        return folder
          ? build.resolve(path.replace('react', '.'), { kind, resolveDir: folder })
          : { path, namespace: 'wired' };
      });
      build.onResolve({ filter: new RegExp([PROVIDED_BESIDE_REACT.source, '^node:', ...names].join('|')) }, (args) => {
        const { path, kind, namespace } = args;
        if (PROVIDED_IN_WINDOW.test(path)) return { path, namespace: 'wired' };
        // Libraries that also run under Node name its modules, and do not use them in a browser.
        if (isBuiltIntoMain(path) && !imported.includes(path)) return { path, namespace: 'absent' };
        return { path, namespace: kind === 'require-call' || namespace === 'passed' ? 'wired' : 'passed' };
      });
      build.onLoad({ filter: /./, namespace: PICKED }, ({ path }) => ({ contents: pickFrom(path, picks.get(path)) }));
      build.onLoad({ filter: /./, namespace: 'absent' }, () => ({ contents: 'module.exports = {};' }));
      build.onLoad({ filter: /./, namespace: 'wired' }, ({ path }) => ({ contents: wiredTo(path) }));
      // Re-exports as an ES module. If an .mjs file imported the CommonJS module above directly, it would get the whole
      // package as the default export.
      build.onLoad({ filter: /./, namespace: 'passed' }, ({ path }) => ({
        contents: `export * from ${JSON.stringify(path)}; export { default } from ${JSON.stringify(path)};`,
      }));
    },
  };
}

function wiredTo(name: string): string {
  return `module.exports = ${FILE}.require(${JSON.stringify(name)});`;
}

/**
 * Code that picks these names from a library. Unlike `export { … } from`, it compiles even if a name is only a type.
 */
function pickFrom(specifier: string, names: readonly string[] = []): string {
  const getters = names.map((name) => `get ${name}() { return all.${name}; }`);
  return `import * as all from ${JSON.stringify(ASKED + specifier)};
    export const picks = { __proto__: null, __esModule: true, ${getters.join()} };`;
}

/**
 * The picked names that the library is known to export. For the other names, esbuild has written `undefined` or a
 * lookup at run time.
 */
function foundOf(code: string, specifier: string, picks: readonly string[]): string[] {
  const start = code.indexOf('__esModule: true', code.lastIndexOf(`// ${PICKED}:${specifier}\n`));
  const getters = code.slice(start, code.indexOf('\n\n', start)).replace(/\s/g, '');
  const doubtful = Array.from(
    getters.matchAll(/,get([\w$]+)\(\)\{return(?:void0;|\w+_exports\d*\.)/g),
    ([, name]) => name,
  );
  return picks.filter((name) => !doubtful.includes(name));
}

function isOnDisk(path: string): boolean {
  return path !== LIBRARIES && !/^(\w{2,}|\(disabled\)):|^</.test(path);
}

/** The line of the compiled table that evaluates a specifier. */
function lineFor(code: string, specifier: string): string {
  const table = code.slice(code.lastIndexOf(`${FILE}.module.exports = {`));
  for (const [line, key = ''] of table.matchAll(TABLE_LINE)) if (readLiteral(key) === specifier) return line;
  return '';
}

/**
 * The names that a library exports, read from the object that esbuild makes of an ES module. Nothing if `export *`
 * fills that object only at run time.
 */
function exportsOf(code: string, specifier: string): string[] | undefined {
  const [, object] = /__toCommonJS\d*\((\w+)\)/.exec(lineFor(code, specifier)) ?? [];
  const start = object ? code.indexOf(`\n__export(${object}, {\n`) : -1;
  if (start < 0 || code.includes(`__reExport(${object},`)) return undefined;
  return Array.from(
    code.slice(start, code.indexOf('\n});', start)).matchAll(/^ {2}([\w$]+): /gm),
    ([, name = '']) => name,
  );
}
