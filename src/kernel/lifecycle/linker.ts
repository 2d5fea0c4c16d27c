import type { CodeRequest, LoadPlan, ModuleAddress, Side, Unit } from '../../protocol';
import { withSuggestion } from '../../util/suggest';
import { checkImports, toProblem } from '../compiler/check';
import type { Diagnostic } from '../compiler/program';
import type { SourceFile } from '../model';
import type { Kernel } from '../kernel';
import type { Run } from './run';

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

/** Code that cannot be loaded. `code` is that of the problem which the same cause makes. */
export class LinkError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

/** Turns a class or package name into compiled scripts, following the wiring, and starts the bundles they are from. */
export class Linker {
  constructor(private readonly kernel: Kernel) {}

  plan(from: number, request: CodeRequest, side: Side, orCommon = false): Promise<LoadPlan | undefined> {
    const { lifecycle, activation, owners } = this.kernel;
    const waiter = owners.starting;
    return owners.runAs(undefined, async () => {
      const run = lifecycle.get(from);
      run.wanted = true;
      const target =
        'className' in request
          ? this.findClass(run, request.className, side, orCommon)
          : this.findPackage(run, request.packageName, side);
      if (!target) return undefined;
      const walk: Walk = { side, visited: new Map(), units: [] };
      const entry = await this.link(target, walk);
      for (const unit of walk.units) await activation.activate(lifecycle.get(unit.run), waiter);
      return { entry, exportName: target.exportName, units: walk.units };
    });
  }

  private findClass(from: Run, name: string, side: Side, orCommon: boolean): Target | undefined {
    const slash = name.indexOf('/');
    const run = slash < 0 ? from : this.findBundle(from, name.slice(0, slash));
    const lookup = this.kernel.lifecycle.analysis.findClass(run.resolved.bundle, name.slice(slash + 1));
    if (!lookup.found) {
      run.troubled = true;
      throw new LinkError(lookup.code, `${lookup.message} ${lookup.remedy}`);
    }
    const isCommon = !/^(main|renderer)\//i.test(lookup.source.path);
    return lookup.side === side || (orCommon && isCommon) ? { run, ...lookup } : undefined;
  }

  private findBundle(from: Run, id: string): Run {
    const { all } = this.kernel.lifecycle;
    const run = [from, ...from.dependencies].find((one) => one.id === id) ?? all.findLast((one) => one.id === id);
    if (run) return run;
    const ids = all.map((one) => one.id);
    throw new Error(withSuggestion(`The bundle ${id} is not running.`, id, ids));
  }

  private findPackage(from: Run, name: string, side: Side): Target {
    const { lifecycle } = this.kernel;
    const lookup = lifecycle.analysis.findPackage(from.resolved.bundle, name, side);
    if (!lookup.found) throw new LinkError(lookup.code, `${lookup.message} ${lookup.remedy}`);
    return { run: lifecycle.at(lookup.exporter.location) ?? from, source: lookup.source };
  }

  private async link({ run, source }: Target, walk: Walk): Promise<ModuleAddress> {
    const { compiler, scripts, lifecycle } = this.kernel;
    const key = source.files.describe(source.path);
    const known = walk.visited.get(key);
    if (known) return known;
    const result = await compiler.compile(source, walk.side);
    if (!result.ok) throw this.refuse(run, source, result.errors);
    const { program } = result;
    const address = { run: run.run, module: program.entry };
    walk.visited.set(key, address);
    scripts.add(program, run.id);

    const unmet = await checkImports(compiler, lifecycle.analysis, lifecycle.get(run.run).resolved.bundle, program);
    if (unmet.length > 0) throw this.refuse(run, source, unmet);
    const packages: Record<string, ModuleAddress | string> = {};
    for (const { name } of program.imports.filter(({ kind }) => kind !== 'dynamic')) {
      const lookup = lifecycle.analysis.findPackage(lifecycle.get(run.run).resolved.bundle, name, walk.side);
      if (lookup.found) {
        const exporter = lifecycle.at(lookup.exporter.location) ?? run;
        packages[name] = await this.link({ run: exporter, source: lookup.source }, walk);
      } else packages[name] = `${lookup.message} ${lookup.remedy}`;
    }
    walk.units.push({ run: run.run, script: program.name, packages });
    return address;
  }

  private refuse(run: Run, { files, path }: SourceFile, diagnostics: readonly Diagnostic[]): Error {
    const problems = diagnostics.map((diagnostic) => toProblem(run.resolved.bundle, files, diagnostic));
    run.troubled = true;
    if (run.state.name !== 'stopped') this.kernel.problems.set(`code ${path}`, problems, run.run);
    const [first] = problems;
    return new LinkError(
      first?.code ?? 'compile-error',
      `${first?.file}:${first?.line}:${first?.column} ${first?.message}`,
    );
  }
}
