import { join } from 'node:path';
import { ignore, withDeadline } from '../../common/async';
import { isNamed, namedError } from '../../common/errors';
import { STOP_LIMIT_MS } from '../../common/host/scope';
import type { BundleRecord, RegistryUpdate } from '../../common/protocol';
import { analyze } from '../analysis';
import { PLATFORM_FOLDER } from '../installation';
import type { Analysis, InstalledBundle, ResolvedBundle } from '../model';
import type { Kernel } from './kernel';
import type { Run } from './run';

/** The window's own limits come first, since they can name what hangs. */
const WINDOW_LIMIT_MS = STOP_LIMIT_MS + 1000;

/** Keeps a run for each resolved bundle, and the registry of both processes in step with them. */
export class Lifecycle {
  analysis: Analysis = analyze([], {});
  /** The bundles that `analysis` is of, by location. */
  analysed = new Map<string, InstalledBundle>();
  /** Dependencies come before their dependents. */
  private runs = new Map<number, Run>();
  private locations = new Map<string, Run>();
  private count = 0;

  constructor(private readonly kernel: Kernel) {}

  get all(): Run[] {
    return [...this.runs.values()];
  }

  find(run: number): Run | undefined {
    return this.runs.get(run);
  }

  /** Throws if the run is over. */
  get(run: number): Run {
    const found = this.find(run);
    if (found && found.state.name !== 'stopped') return found;
    throw namedError('Stopped', `${found?.id ?? 'The bundle'} has stopped`);
  }

  platformRun(id: string): Run {
    const run = this.at(join(PLATFORM_FOLDER, id));
    if (run) return run;
    throw new Error(`The installation is damaged: the bundle ${id} is missing`);
  }

  /** The run of the bundle at a place; for a fragment, its host's. */
  at(location: string): Run | undefined {
    return this.locations.get(location);
  }

  /** Stops what `analysis` outdates, then enters what is new. Gives the new runs, of which none has been started. */
  async apply(bundles: readonly InstalledBundle[], analysis: Analysis): Promise<Run[]> {
    const next = new Map<string, Run>();
    for (const resolved of analysis.resolved) next.set(resolved.bundle.location, this.runFor(resolved, next));
    const outdated = this.all.filter((run) => next.get(run.resolved.bundle.location) !== run);
    if (outdated.length > 0) await this.stop(outdated);

    const added = [...next.values()].filter(({ run }) => !this.runs.has(run));
    const changed = new Set(added);
    this.analysis = analysis;
    this.analysed = new Map(bundles.map((bundle) => [bundle.location, bundle]));
    this.runs = new Map();
    this.locations = new Map();
    for (const resolved of analysis.resolved) {
      const run = next.get(resolved.bundle.location) as Run;
      if (run.resolved.contribution !== resolved.contribution) changed.add(run);
      run.resolved = resolved;
      this.runs.set(run.run, run);
      for (const { location } of [resolved.bundle, ...resolved.fragments]) this.locations.set(location, run);
    }
    this.publish({ changed: Array.from(changed, recordOf), removed: [] });
    return added;
  }

  /** Stops each after its dependents, and those that are unrelated side by side. */
  async stop(runs: readonly Run[]): Promise<void> {
    const dependents = new Map(runs.map((run): [Run, Promise<void>[]] => [run, []]));
    const stops = runs.toReversed().map((run) => {
      const stopped = Promise.all(dependents.get(run) ?? []).then(() => this.stopOne(run));
      for (const dependency of run.dependencies) dependents.get(dependency)?.push(stopped);
      return stopped;
    });
    await Promise.all(stops);
    // Those whose code was never used leave together.
    const unused = runs.map(({ run }) => run).filter((run) => this.kernel.host.registry.bundles.has(run));
    this.publish({ changed: [], removed: unused });
    for (const { run } of runs) this.kernel.problems.clearRun(run);
  }

  private runFor(resolved: ResolvedBundle, next: ReadonlyMap<string, Run>): Run {
    const { bundle, fragments } = resolved;
    const { entries } = this.kernel.inventory;
    const editions = [bundle, ...fragments].map(({ location }) => entries.get(location)?.edition).join();
    const dependencies = resolved.dependencies.flatMap(({ location }) => next.get(location) ?? []);
    const current = this.at(bundle.location);
    const isCurrent =
      current?.editions === editions &&
      current.dependencies.length === dependencies.length &&
      current.dependencies.every((dependency) => dependencies.includes(dependency));
    if (isCurrent) return current;
    const state = { name: 'resolved' } as const;
    return { run: ++this.count, id: bundle.id, editions, dependencies, resolved, state, troubled: false };
  }

  private async stopOne(run: Run): Promise<void> {
    if (run.state.name === 'resolved') return void (run.state = { name: 'stopped' });
    const { host, window } = this.kernel;
    if (run.state.name === 'starting') await withDeadline(run.state.settled, STOP_LIMIT_MS, 'start()').catch(ignore);
    const { activator } = run;
    run.activator = undefined;
    run.state = { name: run.state.name === 'failed' ? 'stopped' : 'stopping' };
    this.kernel.announce('bundles');

    const retired = Promise.all([host.audience.retire(run.run), window.services?.retire(run.run)]);
    await this.attempt(run, 'Terminating its listeners', STOP_LIMIT_MS, () => retired);
    await this.attempt(run, 'stop()', STOP_LIMIT_MS, () => this.kernel.owners.runAs(run, () => activator?.stop?.()));
    this.publish({ changed: [], removed: [run.run] });
    await this.attempt(run, 'Releasing it in the window', WINDOW_LIMIT_MS, () => window.services?.release(run.run));
    await host.release(run.run);
    run.state = { name: 'stopped' };
  }

  private async attempt(run: Run, what: string, limitMs: number, step: () => unknown): Promise<void> {
    try {
      await withDeadline(step(), limitMs, what);
    } catch (error) {
      if (!isNamed(error, 'Disconnected')) this.kernel.host.blame(run.id, 'It did not stop in good order', error);
    }
  }

  private publish(update: RegistryUpdate): void {
    this.kernel.announce('bundles');
    if (update.changed.length + update.removed.length === 0) return;
    // The window hears first, so that it knows a bundle before a broadcaster here asks it for that bundle's listener.
    this.kernel.window.services?.updateRegistry(update).catch(ignore);
    this.kernel.host.registry.update(update);
  }
}

function recordOf({ run, id, resolved }: Run): BundleRecord {
  return { run, id, version: resolved.bundle.version, contribution: resolved.contribution };
}
