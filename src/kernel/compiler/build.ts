import { relative, resolve, sep } from 'node:path';
import type * as Esbuild from 'esbuild';
import { SourceText } from '../descriptors/source-text';
import { explainMissingExport } from './check';
import { assemble, type CompiledModule, GLOBALS, transformOptions } from './emit';
import { buildOptions, type Input, type Job } from './graph';
import { API_EXPORTS, exportedNames, importedNames } from './names';
import type { Compilation, Diagnostic, PackageImport } from './program';

const IMPORT_KINDS: Readonly<Record<string, PackageImport['kind']>> = {
  'import-statement': 'static',
  'dynamic-import': 'dynamic',
};

/**
 * A bundling pass finds the files and the errors, and its output is thrown away. Each file is then compiled alone, so
 * that two classes of a bundle that import the same file share one instance of it.
 */
export async function build(esbuild: typeof Esbuild, job: Job, inputs: Map<string, Input>): Promise<Compilation> {
  try {
    const options = buildOptions(job, resolve(job.root, job.path), inputs);
    const { metafile, warnings } = await esbuild.build({ ...options, metafile: true });
    const [entry = job.path] = Object.values(metafile.outputs).flatMap(({ entryPoint }) => entryPoint ?? []);
    const files = await Promise.all(
      Object.entries(metafile.inputs).map(async ([path, facts]) => {
        const id = resolve(job.root, path);
        const { code, map } = await compileFile(esbuild, job, id, inputs);
        const names = importedNames(code);
        const imports = packageImportsOf(path, warnings, names);
        const module = { id, links: linksOf(job, facts.imports, imports), code, map, strict: facts.format === 'esm' };
        const exports = path === entry && facts.format !== 'cjs' ? exportedNames(code) : undefined;
        return { module, imports, exports, errors: checkApiImports(path, String(inputs.get(id)?.contents), names) };
      }),
    );
    const errors = files.flatMap((file) => file.errors);
    if (errors.length > 0) return { ok: false, errors };
    const program = {
      ...assemble(files.map(({ module }) => module)),
      side: job.side,
      entry: resolve(job.root, entry),
      imports: files.flatMap(({ imports }) => imports),
      exports: files.find(({ exports }) => exports)?.exports,
      inputs: [...inputs.keys()],
    };
    return { ok: true, program };
  } catch (error) {
    return { ok: false, errors: diagnosticsOf(error, job) };
  }
}

async function compileFile(
  esbuild: typeof Esbuild,
  job: Job,
  file: string,
  inputs: Map<string, Input>,
): Promise<{ code: string; map?: string }> {
  const input = inputs.get(file);
  // A library's package.json can rule a file out for the window.
  if (!input) return { code: '' };
  if (input.loader !== 'css') return esbuild.transform(input.contents, transformOptions(file, input, job.side));
  if (job.side === 'main') return { code: '' };
  const { outputFiles } = await esbuild.build(buildOptions(job, file, inputs));
  const name = relative(job.root, file).replaceAll(sep, '/');
  return { code: `${GLOBALS}.addStyleSheet(${JSON.stringify(name)}, ${JSON.stringify(outputFiles[0]?.text)});` };
}

function packageImportsOf(
  path: string,
  warnings: readonly Esbuild.Message[],
  names: ReadonlyMap<string, string[]>,
): PackageImport[] {
  return warnings
    .filter(({ pluginName, location }) => pluginName && location?.file === path)
    .map(({ text, detail, location }) => ({
      name: text,
      kind: IMPORT_KINDS[detail as string] ?? 'require',
      names: names.get(text) ?? [],
      path,
      ...positionOf(location),
    }));
}

function checkApiImports(file: string, source: string, names: ReadonlyMap<string, string[]>): Diagnostic[] {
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

function linksOf(
  job: Job,
  imports: Esbuild.Metafile['inputs'][string]['imports'],
  packages: readonly PackageImport[],
): CompiledModule['links'] {
  const files = imports.filter(({ external }) => !external);
  const isOnlyDynamic = (name: string): boolean => packages.every((one) => one.name !== name || one.kind === 'dynamic');
  return Object.fromEntries([
    ...files.map(({ original, path }) => [original ?? path, resolve(job.root, path)]),
    ...packages.filter(({ name }) => isOnlyDynamic(name)).map(({ name }) => [name, true]),
  ]);
}

export function diagnosticsOf(error: unknown, { root, path }: Pick<Job, 'root' | 'path'>): Diagnostic[] {
  const { errors = [{ text: String(error), location: null }] } = error as Partial<Esbuild.BuildFailure>;
  return errors.map(({ text, location }) => ({
    code: 'compile-error',
    message: text.startsWith('Top-level await') ? 'Top-level await is not supported.' : text,
    remedy: text.startsWith('Top-level await')
      ? 'Move it into start(), or into another async function.'
      : 'Correct the code and save it.',
    file: location ? relative(root, resolve(root, location.file)).replaceAll(sep, '/') : path,
    ...positionOf(location),
  }));
}

/** esbuild counts columns in bytes, from 0. */
function positionOf(location: Esbuild.Location | null): { line: number; column: number } {
  if (!location) return { line: 1, column: 1 };
  const before = Buffer.from(location.lineText).subarray(0, location.column).toString();
  return { line: location.line, column: before.length + 1 };
}
