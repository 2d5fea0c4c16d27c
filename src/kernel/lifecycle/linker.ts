import type { Problem } from '../../api';
import type { CodeRequest, Elsewhere, HostId, LoadPlan, ModuleAddress, Side, Unit } from '../../protocol';
import { libraryOf } from '../../util/specifiers';
import { withSuggestion } from '../../util/suggest';
import { hasLibrary } from '../bundles/libraries';
import { checkImports, toProblem } from '../compiler/check';
import type { Compiled, Diagnostic, Program } from '../compiler/program';
import type { SourceFile } from '../model';
import { isPath } from '../../node-host/modules/resolve';
import type { Owners } from '../../node-host/owners';
import type { Compiler } from '../compiler/compiler';
import type { Scripts } from '../compiler/stacks';
import { hostOf, sideOf } from '../hosts/placement';
import type { ProblemStore } from '../stores/problems';
import type { Activation } from './activation';
import type { Lifecycle } from './lifecycle';
import { LinkError } from './link-error';
import type { Run } from './run';
import { findServed, readServed } from './served';

interface Target {
  readonly run: Run;
  readonly source: SourceFile;
  readonly exportName?: string;
}

interface Walk {
  readonly side: Side;
  readonly visited: Map<string, ModuleAddress>;
  /** What is imported comes before what imports it. */
  readonly units: Unit[];
}

interface Dependencies {
  readonly lifecycle: Pick<Lifecycle, 'all' | 'analysis' | 'at' | 'get'>;
  readonly activation: Pick<Activation, 'activate'>;
  readonly owners: Pick<Owners, 'runAs' | 'starting'>;
  readonly compiler: Compiler;
  readonly scripts: Pick<Scripts, 'add'>;
  readonly problems: Pick<ProblemStore, 'set'>;
}

/** Turns a class or package name into compiled scripts, following the wiring, and starts the bundles they are from. */
export class Linker {
  /**
   * The programs that each run has loaded. They are kept for the run, because after a change that needs no restart, the
   * run outlives the reading of the files that they came from.
   */
  private readonly inUse = new WeakMap<Run, Map<string, Program>>();

  constructor(private readonly deps: Dependencies) {}

  plan(from: number, request: CodeRequest, host: HostId, here = false): Promise<LoadPlan | Elsewhere> {
    const side = sideOf(host);
    const { lifecycle, activation, owners } = this.deps;
    const waiter = owners.starting;
    return owners.runAs(undefined, async () => {
      const run = lifecycle.get(from);
      run.wanted = true;
      const target =
        'className' in request
          ? this.findClass(run, request.className, host, here)
          : this.findPackage(run, request.packageName, side);
      if ('host' in target) {
        // Wait for the start here. A bundle's own process cannot tell this request from one that the start makes, and
        // so would not wait.
        if (target.host === target.run.host && target.host !== 'main') await activation.activate(target.run, waiter);
        return { host: target.host };
      }
      const walk: Walk = { side, visited: new Map(), units: [] };
      const entry = await this.link(target, walk);
      for (const unit of walk.units) await activation.activate(lifecycle.get(unit.run), waiter);
      return { entry, exportName: target.exportName, units: walk.units };
    });
  }

  /** A file that the window asks a bundle for. */
  serve(run: number, path: string): Promise<Uint8Array> {
    return readServed(this.deps.compiler, this.deps.lifecycle.get(run), path);
  }

  /** The same, compiled for a worker to start from. */
  async serveWorker(from: number, path: string): Promise<Program> {
    const run = this.deps.lifecycle.get(from);
    return (await this.compile(run, await findServed(this.deps.compiler, run, path), 'worker')).program;
  }

  private findClass(from: Run, name: string, asker: HostId, here: boolean): Target | (Elsewhere & { run: Run }) {
    const slash = name.indexOf('/');
    const run = slash < 0 ? from : this.findBundle(from, name.slice(0, slash));
    const lookup = this.deps.lifecycle.analysis.findClass(run.resolved.bundle, name.slice(slash + 1));
    if (!lookup.found) {
      run.troubled = true;
      throw new LinkError(lookup.code, `${lookup.message} ${lookup.remedy}`);
    }
    const isCommon = !/^(main|renderer)\//i.test(lookup.source.path);
    const host = hostOf(run, lookup.side);
    const canRunHere = isCommon || lookup.side === sideOf(asker);
    return host === asker || (here && canRunHere) ? { run, ...lookup } : { host, run };
  }

  private findBundle(from: Run, id: string): Run {
    const { all } = this.deps.lifecycle;
    const run = [from, ...from.dependencies].find((one) => one.id === id) ?? all.findLast((one) => one.id === id);
    if (run) return run;
    const ids = all.map((one) => one.id);
    throw new Error(withSuggestion(`The bundle ${id} is not running.`, id, ids));
  }

  private findPackage(from: Run, name: string, side: Side): Target {
    const { lifecycle } = this.deps;
    const lookup = lifecycle.analysis.findPackage(from.resolved.bundle, name, side);
    if (!lookup.found) {
      const isOwn = side === 'renderer' && (isPath(name) || hasLibrary(from.resolved.bundle.files, libraryOf(name)));
      throw new LinkError(lookup.code, isOwn ? explainComputed(name) : `${lookup.message} ${lookup.remedy}`);
    }
    return { run: lifecycle.at(lookup.exporter.location) ?? from, source: lookup.source };
  }

  private async link({ run, source }: Target, walk: Walk): Promise<ModuleAddress> {
    const { compiler, lifecycle } = this.deps;
    const key = source.files.describe(source.path);
    const known = walk.visited.get(key);
    if (known) return { ...known, specifier: source.library };
    const { program, libraries } = await this.compile(run, source, walk.side);
    const address = { run: run.run, module: program.entry };
    walk.visited.set(key, address);

    const { bundle } = lifecycle.get(run.run).resolved;
    const unmet = await checkImports(compiler, lifecycle.analysis, bundle, { ...program, side: walk.side });
    if (unmet.length > 0) throw this.refuse(run, source, unmet);
    for (const { name: script, imports } of libraries ? [libraries, program] : [program]) {
      const packages: Record<string, ModuleAddress | string> = {};
      for (const name of new Set(imports.filter(({ kind }) => kind !== 'dynamic').map((one) => one.name))) {
        const lookup = lifecycle.analysis.findPackage(bundle, name, walk.side);
        if (lookup.found) {
          const exporter = lifecycle.at(lookup.exporter.location) ?? run;
          packages[name] = await this.link({ run: exporter, source: lookup.source }, walk);
        } else packages[name] = `${lookup.message} ${lookup.remedy}`;
      }
      walk.units.push({ run: run.run, script, packages });
    }
    return { ...address, specifier: source.library };
  }

  private async compile(run: Run, source: SourceFile, side: Side | 'worker'): Promise<Compiled> {
    const { compiler, scripts } = this.deps;
    const result = await compiler.compile(source, side);
    if (!result.ok) throw this.refuse(run, source, result.errors);
    const inUse = this.inUse.get(run) ?? new Map<string, Program>();
    for (const program of result.libraries ? [result.program, result.libraries] : [result.program]) {
      this.inUse.set(run, inUse.set(program.name, program));
      scripts.add(program, run.id);
    }
    this.report(run, source, result.program.warnings);
    return result;
  }

  private report(run: Run, { files, path }: SourceFile, diagnostics: readonly Diagnostic[]): Problem[] {
    const problems = diagnostics.map((diagnostic) => toProblem(run.resolved.bundle, files, diagnostic));
    if (run.state.name !== 'stopped') this.deps.problems.set(`code ${path}`, problems, run.run);
    return problems;
  }

  private refuse(run: Run, source: SourceFile, diagnostics: readonly Diagnostic[]): Error {
    run.troubled = true;
    const [first] = this.report(run, source, diagnostics);
    return new LinkError(
      first?.code ?? 'compile-error',
      `${first?.file}:${first?.line}:${first?.column} ${first?.message}`,
    );
  }
}

/**
 * Explains a failed import in the window. Every name that is written out has been compiled, so a file that is missing
 * now must have a computed name.
 */
function explainComputed(name: string): string {
  const way = isPath(name)
    ? 'A computed path finds the files that exist, if its folder and extension are written out: import(`./pages/${name}.tsx`).'
    : "Write each name out, as in { de: () => import('library/de.js') }, and choose among those.";
  return `${name} is imported by a computed name, and was not compiled for the window. ${way}`;
}
