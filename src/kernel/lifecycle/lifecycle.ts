import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { ignore, TimeoutError, withDeadline } from '../../util/async';
import { isNamed, namedError } from '../../util/errors';
import { STOP_LIMIT_MS } from '../../host/scope';
import type { BundleRecord, HostControl, HostId, RegistryUpdate } from '../../protocol';
import { type Contribution, pack } from '../../protocol/contribution';
import { analyze } from '../analysis';
import type { Branding } from '../branding';
import type { Compiler } from '../compiler/compiler';
import { isPlatform, PLATFORM_FOLDER } from '../installation';
import type { Analysis, InstalledBundle, ResolvedBundle } from '../model';
import type { Logger } from '../../host/log';
import type { Inventory } from '../disk/inventory';
import { withoutWindow } from '../hosts/placement';
import type { HostEntry, HostTable } from '../hosts/table';
import type { ProblemStore } from '../stores/problems';
import type { Run } from './run';

/** Longer than a host's own limit, so that the host times out first. The host can name what hangs. */
const RELEASE_LIMIT_MS = STOP_LIMIT_MS + 1000;

interface Dependencies {
  readonly inventory: Pick<Inventory, 'entries'>;
  readonly hosts: Pick<HostTable, 'all' | 'get' | 'tell'>;
  readonly problems: Pick<ProblemStore, 'clearRun'>;
  readonly branding: Pick<Branding, 'follow' | 'applyTo'>;
  readonly compiler: Pick<Compiler, 'awaitWork'>;
  readonly log: Logger;
  readonly headless: boolean;
  hasOwnProcess(bundle: InstalledBundle): boolean;
  endProcess(run: Run): Promise<void>;
  /** Waits for the own processes that are still starting, and says whether any has been starting after `time`. */
  awaitStarts(time: number): Promise<boolean>;
  changed(): void;
}

/** Keeps a run for each resolved bundle, and the registry of every host in step with them. */
export class Lifecycle {
  analysis: Analysis = analyze([], {});
  /** The bundles that `analysis` is of, by location. */
  analysed = new Map<string, InstalledBundle>();
  /** What the hosts' registries hold, by run. */
  readonly records = new Map<number, BundleRecord>();
  /** Dependencies come before their dependents. */
  private runs = new Map<number, Run>();
  private locations = new Map<string, Run>();
  /** What each run contributed when it was last published. */
  private readonly published = new WeakMap<Run, Contribution>();
  private count = 0;
  private quitting = false;

  constructor(private readonly deps: Dependencies) {}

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

  /** The run that has this host as its own process. Throws if the run is over. */
  ownerOf(host: HostId): Run {
    const owner = this.all.find((run) => run.host === host);
    if (!owner) throw namedError('Stopped', 'The bundle has stopped');
    return this.get(owner.run);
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

  /**
   * Stops the runs that `analysis` makes out of date, and then adds the new bundles to the registry. Gives the new
   * runs, none of which has been started.
   */
  async apply(bundles: readonly InstalledBundle[], analysis: Analysis): Promise<Run[]> {
    const next = this.findSurvivors(analysis);
    const outdated = this.all.filter((run) => next.get(run.resolved.bundle.location) !== run);
    if (outdated.length > 0) await this.dismiss(outdated).then(() => this.stop(outdated));

    const added: Run[] = [];
    this.analysis = analysis;
    this.analysed = new Map(bundles.map((bundle) => [bundle.location, bundle]));
    this.runs = new Map();
    this.locations = new Map();
    for (const resolved of analysis.resolved) {
      const survivor = next.get(resolved.bundle.location);
      const run = survivor ?? this.newRun(resolved, this.locations);
      if (!survivor) added.push(run);
      run.resolved = resolved;
      this.runs.set(run.run, run);
      for (const { location } of [resolved.bundle, ...resolved.fragments]) this.locations.set(location, run);
    }
    this.publishContributions();
    return added;
  }

  /** Gives the hosts what the runs contribute, as the product has it. */
  publishContributions(): void {
    const { branding, headless } = this.deps;
    branding.follow(this.analysis);
    const changed = this.all.flatMap((run) => {
      if (run.state.name === 'stopping' || run.state.name === 'stopped') return [];
      const contribution = branding.applyTo(run.resolved.contribution, run.id);
      // Skip an unchanged contribution, since new elements would make every view of the bundle be drawn afresh.
      if (isDeepStrictEqual(this.published.get(run), contribution)) return [];
      this.published.set(run, contribution);
      return recordOf(run, headless ? withoutWindow(this.analysis, { ...run.resolved, contribution }) : contribution);
    });
    this.publish({ changed, removed: [] });
  }

  /** The platform's bundles stop last, since the others may use them without requiring them. */
  async quit(): Promise<void> {
    this.quitting = true;
    await this.dismiss(this.all);
    await this.stop(this.all.filter(({ resolved }) => !isPlatform(resolved.bundle.location)));
    await this.stop(this.all.filter(({ resolved }) => isPlatform(resolved.bundle.location)));
  }

  /**
   * Unmounts these runs' views, and then lets trackers finish with contributed objects. This comes first, while every
   * bundle that they may call is still running.
   */
  private async dismiss(runs: readonly Run[]): Promise<void> {
    if (!runs.some(({ wanted }) => wanted)) return;
    const { hosts } = this.deps;
    const leaving = runs.map(({ run }) => run);
    const blamed = runs.length === 1 ? runs[0] : undefined;
    await this.attempt(blamed, hosts.get('window'), 'What the views do as they close', STOP_LIMIT_MS, (control) =>
      control.dismiss(leaving, this.quitting),
    );
    const finishIn = (host: HostEntry): Promise<void> =>
      this.attempt(blamed, host, 'Finishing with its objects', RELEASE_LIMIT_MS, (control) => control.finish(leaving));
    await Promise.all(hosts.all.map(finishIn));
  }

  /** Stops each after its dependents, and those that are unrelated side by side. */
  private async stop(runs: readonly Run[]): Promise<void> {
    const dependents = new Map(runs.map((run): [Run, Promise<void>[]] => [run, []]));
    const stops = runs.toReversed().map((run) => {
      const stopped = Promise.all(dependents.get(run) ?? []).then(() => this.stopOne(run));
      for (const dependency of run.dependencies) dependents.get(dependency)?.push(stopped);
      return stopped;
    });
    await Promise.all(stops);
    // Those whose code was never used leave together.
    const unused = runs.map(({ run }) => run).filter((run) => this.records.has(run));
    this.publish({ changed: [], removed: unused });
    for (const { run } of runs) this.deps.problems.clearRun(run);
  }

  /**
   * The runs that can go on. A run goes on if its files and its wiring are unchanged, and if every bundle that it is
   * wired to goes on too.
   */
  private findSurvivors(analysis: Analysis): Map<string, Run> {
    const survivors = new Map<string, Run>();
    const ending = new Set<string>();
    const dependents = new Map(analysis.resolved.map(({ bundle }): [string, string[]] => [bundle.location, []]));
    for (const resolved of analysis.resolved) {
      const { location } = resolved.bundle;
      const run = this.at(location);
      if (run?.basis === this.basisOf(resolved)) survivors.set(location, run);
      else ending.add(location);
      for (const provider of wiresOf(resolved)) dependents.get(provider)?.push(location);
    }
    for (const location of ending) {
      survivors.delete(location);
      for (const dependent of dependents.get(location) ?? []) ending.add(dependent);
    }
    return survivors;
  }

  private basisOf(resolved: ResolvedBundle): string {
    const { entries } = this.deps.inventory;
    const editions = [resolved.bundle, ...resolved.fragments].map(({ location }) => entries.get(location)?.edition);
    return [...editions, this.deps.hasOwnProcess(resolved.bundle), ...wiresOf(resolved).toSorted()].join('\n');
  }

  private newRun(resolved: ResolvedBundle, runs: ReadonlyMap<string, Run>): Run {
    const run = ++this.count;
    return {
      run,
      host: this.deps.hasOwnProcess(resolved.bundle) ? `process ${run}` : 'main',
      id: resolved.bundle.id,
      basis: this.basisOf(resolved),
      dependencies: resolved.dependencies.flatMap(({ location }) => runs.get(location) ?? []),
      resolved,
      state: { name: 'resolved' },
      wanted: false,
      troubled: false,
    };
  }

  private async stopOne(run: Run): Promise<void> {
    if (run.state.name === 'resolved' && !run.wanted) return void (run.state = { name: 'stopped' });
    const { hosts } = this.deps;
    const began = performance.now();
    // Each host is waited for by itself, since one may end while another is still delivering.
    const retireIn = (host: HostEntry): Promise<void> =>
      this.attempt(run, host, 'Terminating its listeners', STOP_LIMIT_MS, (control) => control.retire(run.run));
    const retire = (): Promise<unknown> => Promise.all(hosts.all.map(retireIn));
    // Retire the listeners of a bundle that has not started yet first. A listener that is still being compiled may have
    // events waiting, and the bundle has to start to get them.
    const retired = run.state.name === 'resolved' ? retire() : undefined;
    if (retired) await retired;
    if (run.state.name === 'starting')
      await this.withinLimit(run.state.settled, STOP_LIMIT_MS, 'start()').catch(ignore);
    run.state = { name: run.state.name === 'failed' ? 'stopped' : 'stopping' };
    this.announce();

    await (retired ?? retire());
    // Events from it or for it may have been waiting for a process to start, which also slows down the others.
    if (await this.deps.awaitStarts(began)) await retire();
    await this.attempt(run, hosts.get(run.host), 'stop()', STOP_LIMIT_MS, (control) => control.stop(run.run));
    this.publish({ changed: [], removed: [run.run] });
    for (const host of hosts.all) {
      await this.attempt(run, host, `Releasing it in the ${host.id}`, RELEASE_LIMIT_MS, (control) =>
        control.release(run.run),
      );
    }
    run.state = { name: 'stopped' };
    await this.deps.endProcess(run);
  }

  /** Takes one step of stopping in a host, if that host is there. */
  private async attempt(
    run: Run | undefined,
    host: HostEntry | undefined,
    what: string,
    limitMs: number,
    step: (control: HostControl) => unknown,
  ): Promise<void> {
    if (!host) return;
    try {
      await this.withinLimit(step(host.control), limitMs, what);
    } catch (error) {
      // If this host itself has ended, that is reported elsewhere. If another host that the bundle called has ended, it
      // is reported here as a failure.
      if (isNamed(error, 'Disconnected') && !this.deps.hosts.all.includes(host)) return;
      const isTooLate = what === 'stop()' && (isNamed(error, 'Disconnected') || isNamed(error, 'Stopped'));
      const advice = isTooLate ? '. Contributors may stop first, so finish with their objects in registry.track()' : '';
      this.deps.log('error', run?.id, `It did not stop in good order${advice}`, error);
    }
  }

  /**
   * Waits for a step until the limit. If the compiler was at work or a process was starting meanwhile, the delay is no
   * bundle's fault, and the limit begins again.
   */
  private async withinLimit(step: unknown, limitMs: number, what: string): Promise<void> {
    const began = performance.now();
    try {
      await withDeadline(step, limitMs, what);
    } catch (error) {
      const { compiler, awaitStarts } = this.deps;
      const isExcused =
        error instanceof TimeoutError && ((await compiler.awaitWork(began)) || (await awaitStarts(began)));
      if (!isExcused) throw error;
      await this.withinLimit(step, limitMs, what);
    }
  }

  private announce(): void {
    if (!this.quitting) this.deps.changed();
  }

  private publish(change: RegistryUpdate): void {
    const update = { ...change, quitting: this.quitting };
    this.announce();
    if (update.changed.length + update.removed.length === 0) return;
    for (const run of update.removed) this.records.delete(run);
    for (const record of update.changed) this.records.set(record.run, record);
    this.deps.hosts.tell((news) => news.updateRegistry(update));
  }
}

function recordOf({ run, id, resolved }: Run, contribution: Contribution): BundleRecord {
  const wiredTo = [...resolved.dependencies, ...resolved.laterDependencies].map((provider) => provider.id);
  return {
    run,
    id,
    name: contribution.name ?? resolved.bundle.name,
    version: resolved.bundle.version,
    wiredTo,
    isPlatform: isPlatform(resolved.bundle.location),
    contribution: pack(contribution),
  };
}

function wiresOf({ dependencies, laterDependencies }: ResolvedBundle): string[] {
  return [...dependencies, ...laterDependencies].map(({ location }) => location);
}
