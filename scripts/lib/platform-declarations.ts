/** The declarations of the packages that the platform's bundles export, for the API report. */
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { findOnEitherSide } from '../../src/cli/typing/based-on';
import { analyze } from '../../src/kernel/analysis';
import { listLocations, readBundle } from '../../src/kernel/bundles';
import { PLATFORM_FOLDER } from '../../src/kernel/installation';
import { runNode, toolPath } from './tools';

const OPTIONS = '--ignoreConfig --declaration --emitDeclarationOnly --noCheck --removeComments --jsx react-jsx'.split(
  ' ',
);
const DECLARED = /^(?:export )?(?:declare )?(?:abstract )?(?:interface|type|const|function|class) (\w+)/;
/** An import or a re-export. It has no list of names if it is `export *`. */
const FROM = /^(import|export) (?:type )?(?:\*|\{([^}]*)\}) from '(.*)'/;

/** By package: what it exports, and then the declarations that those mention. Exported libraries are left out. */
export function platformDeclarations(): Map<string, string> {
  const packages = publicPackages();
  const folder = mkdtempSync(join(tmpdir(), 'penumbra-declarations-'));
  try {
    const places = ['--rootDir', PLATFORM_FOLDER, '--outDir', folder];
    runNode([toolPath('typescript', 'tsc'), ...OPTIONS, ...places, ...packages.values()], {}, ['ignore', 2, 2]);
    const emitted = (source: string): string =>
      join(folder, relative(PLATFORM_FOLDER, source)).replace(/tsx?$/, 'd.ts');
    return new Map(Array.from(packages, ([name, source]) => [name, describePackage(emitted(source))]));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The source file of each package that is not marked `x-internal`. */
function publicPackages(): Map<string, string> {
  const analysis = analyze(listLocations(PLATFORM_FOLDER).flatMap((one) => readBundle(one).bundle ?? []));
  const packages = analysis.resolved.flatMap(({ bundle }) => {
    const manifest = readFileSync(join(bundle.location, 'META-INF', 'MANIFEST.MF'), 'utf8');
    return bundle.descriptors.manifest.exports.flatMap(({ name }) => {
      const { source } = findOnEitherSide(analysis, bundle, name)!;
      const isPublic = !source.library && !manifest.includes(`${name};x-internal:=true`);
      return isPublic ? [[name, join(bundle.location, source.path)] as const] : [];
    });
  });
  return new Map(packages.toSorted(([a], [b]) => (a < b ? -1 : 1)));
}

function describePackage(entry: string): string {
  const exported = exportsOf(entry).flatMap((name) => find(entry, name) ?? []);
  const reached = new Map(exported.map(({ text, file }) => [text, file]));
  for (const [text, file] of reached) {
    // A word before a colon or a bracket names a member or a parameter, and not a type.
    const names = text.match(/\b[A-Z]\w*\b(?!\??[:(])/g) ?? [];
    for (const found of names.flatMap((name) => find(file, name) ?? [])) reached.set(found.text, found.file);
  }
  const texts = [...reached.keys()].map((text, index) =>
    index < exported.length ? text : text.replace(/^export /, ''),
  );
  const imports = texts.filter((text) => text.startsWith('import ')).sort();
  return [...imports, ...texts.filter((text) => !imports.includes(text))].join('\n');
}

function exportsOf(file: string): string[] {
  return statementsOf(file).flatMap((text) => {
    if (!text.startsWith('export ')) return [];
    const [, , list, specifier] = FROM.exec(text) ?? [];
    if (!specifier) return DECLARED.exec(text)?.[1] ?? [];
    return list === undefined ? exportsOf(resolve(file, specifier)) : namesIn(list);
  });
}

/** The statement that declares a name, through imports and re-exports. A name from a library gives its import. */
function find(file: string, name: string): { text: string; file: string } | undefined {
  for (const text of statementsOf(file)) {
    if (DECLARED.exec(text)?.[1] === name) return { text, file };
    const [, , list, specifier] = FROM.exec(text) ?? [];
    if (!specifier || (list !== undefined && !namesIn(list).includes(name))) continue;
    if (!specifier.startsWith('.')) return { text: `import type { ${name} } from '${specifier}';`, file };
    const found = find(resolve(file, specifier), name);
    if (found) return found;
  }
  return undefined;
}

/** In a file that the compiler wrote, only a top-level statement starts a line with a letter. */
function statementsOf(file: string): string[] {
  return readFileSync(file, 'utf8')
    .trim()
    .split(/\r?\n(?=[a-z])/);
}

function namesIn(list: string): string[] {
  return list.match(/\w+(?=\s*(?:,|$))/g) ?? [];
}

function resolve(importer: string, specifier: string): string {
  const base = join(dirname(importer), specifier);
  return existsSync(`${base}.d.ts`) ? `${base}.d.ts` : join(base, 'index.d.ts');
}
