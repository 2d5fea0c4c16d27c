/** What would keep a file from loading, found without running it. */
import type { Problem } from '../../api';
import type { Side } from '../../protocol';
import { didYouMean } from '../../util/suggest';
import { remedyForNeighbour } from '../analysis/sources';
import type { Analysis, BundleFiles, EntryPoint, InstalledBundle, PackageLookup } from '../model';
import type { Compiler } from './compiler';
import { explainMissingExport } from './diagnostics';
import type { Diagnostic, PackageImport, Program } from './program';

export function toProblem(bundle: InstalledBundle, files: BundleFiles, diagnostic: Diagnostic): Problem {
  return { severity: 'error', bundle: bundle.id, ...diagnostic, file: files.describe(diagnostic.file) };
}

/** Errors in the file or in what it imports, imports that the wiring does not meet, and a class that is not exported. */
export async function checkSource(
  compiler: Compiler,
  analysis: Analysis,
  bundle: InstalledBundle,
  { source, side, exportName }: EntryPoint,
): Promise<Problem[]> {
  const result = await compiler.compile(source, side);
  const diagnostics = result.ok
    ? [
        ...(await checkImports(compiler, analysis, bundle, { ...result.program, side })),
        ...result.program.warnings,
        ...(await checkWorkers(compiler, source.files, result.program)),
        ...checkClass(result.program, source.path, exportName),
      ]
    : result.errors;
  return diagnostics.map((diagnostic) => toProblem(bundle, source.files, diagnostic));
}

export async function checkImports(
  compiler: Compiler,
  analysis: Analysis,
  bundle: InstalledBundle,
  { imports, side }: { readonly imports: readonly PackageImport[]; readonly side: Side },
): Promise<Diagnostic[]> {
  const diagnostics: Diagnostic[] = [];
  for (const { name, names, kind, path: file, line, column } of imports) {
    if (kind !== 'static') continue;
    const lookup = analysis.findPackage(bundle, name, side);
    const faults = lookup.found ? await checkExporter(compiler, lookup, side, name, names) : [lookup];
    for (const { code, message, remedy } of faults) diagnostics.push({ code, message, remedy, file, line, column });
  }
  return diagnostics;
}

/** Checks that the package or library `name` can be imported from the bundle that exports it, and has these `names`. */
async function checkExporter(
  compiler: Compiler,
  { exporter, source }: Extract<PackageLookup, { found: true }>,
  side: Side,
  name: string,
  names: readonly string[],
): Promise<Pick<Diagnostic, 'code' | 'message' | 'remedy'>[]> {
  const compiled = await compiler.compile(source, side);
  if (!compiled.ok) return [];
  const offers = source.library ? compiled.libraries?.offers : undefined;
  const fault = offers && (offers[name] ? offers[name].errors?.[0]?.message : 'The library has no such entry point.');
  if (fault) {
    const message = `${name} cannot be imported from ${exporter.id}. ${fault}`;
    const remedy =
      didYouMean(name, Object.keys(offers)) ?? 'Import another entry point, or name this one in its Export-Package.';
    return [{ code: 'unknown-package', message, remedy }];
  }
  const exported = offers?.[name]?.exports ?? compiled.program.exports;
  if (!exported) return [];
  return names
    .filter((wanted) => !exported.includes(wanted))
    .map((wanted) => {
      const missing = explainMissingExport(name, wanted, exported);
      return { ...missing, remedy: remedyForNeighbour(source, wanted) ?? missing.remedy };
    });
}

async function checkWorkers(compiler: Compiler, files: BundleFiles, { workers = [] }: Program): Promise<Diagnostic[]> {
  const results = await Promise.all(
    Array.from(new Set(workers), (path) => compiler.compile({ files, path }, 'worker')),
  );
  return results.flatMap((result) => (result.ok ? [] : result.errors));
}

function checkClass({ exports }: Program, file: string, name = ''): Diagnostic[] {
  if (!exports || !/^[\w$]+$/.test(name) || exports.includes(name) || exports.includes('default')) return [];
  const message = `${file} exports neither ${name} nor a default.`;
  const remedy = didYouMean(name, exports) ?? `Put "export" before the declaration of ${name}.`;
  return [{ code: 'missing-export', message, remedy, file, line: 1, column: 1 }];
}
