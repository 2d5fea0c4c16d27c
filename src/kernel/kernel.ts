/** The one place that makes the kernel's components, and hands each the few others that it uses. */
import { join } from 'node:path';
import type { BundleInfo } from '../api';
import type { Api } from '../host/api-types';
import { createHost } from '../host/host';
import type { Logger } from '../host/log';
import { createEngine } from '../node-host/engine';
import { Owners } from '../node-host/owners';
import { proxyFromEnvironment } from '../node-host/proxy';
import { catchStrayErrors, refuseExit } from '../node-host/strays';
import type { ConsoleWrite, Greeting, HostId, KernelServices } from '../protocol';
import { createWording, type Wording } from '../protocol/product';
import { ignore } from '../util/async';
import { Emitter } from '../util/emitter';
import { namedError, toErrorData } from '../util/errors';
import { Branding } from './branding';
import { Compiler } from './compiler/compiler';
import { Scripts } from './compiler/stacks';
import type { Inventory } from './disk/inventory';
import { runAction } from './hosts/actions';
import { createAnnouncer } from './hosts/announcer';
import { createAttachHost } from './hosts/attach';
import { QuitWatchers } from './hosts/quit-watchers';
import {
  bundleServices,
  codeServices,
  jobServices,
  outputServices,
  preferenceServices,
  routingServices,
  secretServices,
} from './hosts/services';
import { type HostEntry, HostTable } from './hosts/table';
import { type Native, WindowLink } from './hosts/window-link';
import { createLiveInstaller, type Installer } from './install';
import { installServices } from './install/services';
import { Activation } from './lifecycle/activation';
import { describeBundles } from './lifecycle/bundle-info';
import { Choices } from './lifecycle/choices';
import { FailureNotices } from './lifecycle/failure-notices';
import { Lifecycle } from './lifecycle/lifecycle';
import { Linker } from './lifecycle/linker';
import { Offers } from './lifecycle/offers';
import type { Run } from './lifecycle/run';
import { Updater } from './lifecycle/updater';
import { forkChild } from './processes/child';
import { ProcessSupervisor } from './processes/supervisor';
import type { Customisation } from './product';
import { createSites, type KernelSites } from './sites';
import type { Packaged } from './sites/application';
import { SiteStore } from './sites/settings';
import { ConsoleStore } from './stores/consoles';
import { JobBoard } from './stores/job-board';
import { LogStore, PLATFORM } from './stores/log';
import { openLogFile } from './stores/log-file';
import { reportUnusedPreferences } from './stores/preference-problems';
import { ProblemStore } from './stores/problems';
import { createReporter } from './stores/reporter';
import { SecretStore } from './stores/secrets';
import { openSettings, type Settings } from './stores/settings';
import { recordCrashes } from './watchdog/crashes';
import { reportStalls } from './watchdog/stalls';
import { Turns } from './watchdog/turns';

const HOST_BUNDLE = 'penumbra.runtime';

export interface KernelOptions {
  readonly dataFolder: string;
  readonly safeMode?: boolean;
  readonly developerTools?: boolean;
  readonly product?: Customisation;
  readonly native?: Native;
  readonly packaged?: Packaged;
}

/** What the kernel offers to the code that starts it: Electron's entry, the command line or a test. */
export interface Kernel {
  /** Tells of each line that is written to a console. */
  readonly printed: Emitter<ConsoleWrite>;
  readonly owners: Owners;
  /** Silent until `guard` is called. */
  readonly turns: Turns;
  readonly scripts: Scripts;
  readonly entries: LogStore;
  readonly consoles: ConsoleStore;
  readonly problems: ProblemStore;
  readonly settings: Settings;
  readonly branding: Branding;
  readonly word: Wording;
  readonly lifecycle: Lifecycle;
  readonly linker: Linker;
  readonly updater: Updater;
  readonly installer: Installer;
  readonly sites: Pick<KernelSites, 'watch'>;
  readonly window: WindowLink;
  readonly quitWatchers: Pick<QuitWatchers, 'ask'>;
  readonly log: Logger;
  /** The API as a bundle sees it. */
  api(): Api;
  /** Says that something of the user's could not be read or saved. */
  report(message: string): void;
  /**
   * Keeps plug-ins from exiting the process, and records which bundle is to blame if it crashes. Both last until the
   * returned function is called.
   */
  guard(): () => void;
  /** Resolves once the registry is filled. The activators are under way by then. */
  start(): Promise<void>;
  stop(): Promise<void>;
}

/** Nothing runs until `start`. */
export function createKernel(inventory: Inventory, options: KernelOptions): Kernel {
  const { dataFolder, safeMode = false, native } = options;
  const hosts = new HostTable();
  const announce = createAnnouncer(hosts);
  const printed = new Emitter<ConsoleWrite>();
  const ownerChanged = new Emitter<string | undefined>();
  const owners = new Owners((bundle) => ownerChanged.emit(bundle));
  const turns = new Turns();
  const scripts = new Scripts();
  const compiler = new Compiler(join(dataFolder, 'cache'));

  // What is kept in memory
  const entries = new LogStore(scripts, announce('log'));
  const consoles = new ConsoleStore(announce('consoles'));
  const problems = new ProblemStore(announce('problems'));
  const jobs = new JobBoard(
    async (host, id) => processes.cancelJob(host, hosts.get(host)?.control.cancelJob(id).catch(ignore)),
    announce('jobs'),
    (bundle, message) => log('warning', bundle, message),
  );
  hosts.left.on((host) => jobs.withdrawAll(host));
  const log: Logger = (severity, bundle, message, error) =>
    entries.write(severity, bundle, message, error === undefined ? undefined : toErrorData(error));
  const print = (line: ConsoleWrite): void => {
    const mapped = line.text.includes('bundle-') ? { ...line, text: scripts.toSource(line.text) } : line;
    consoles.write(mapped);
    printed.emit(mapped);
  };

  // The window
  const attachHost = createAttachHost({
    hosts,
    owners,
    servicesFor,
    greeting,
    warn: (text) => log('warning', PLATFORM, text),
  });
  const window = new WindowLink({
    native,
    attachHost,
    log,
    noteCall: () => activation.noteCall('window'),
    watchOffer: (offer) => offers.watch(offer),
  });
  const { notify } = window.workbenchFor(PLATFORM);
  const report = createReporter({ notify: native && notify, log, hasDeveloperTools: () => branding.hasDeveloperTools });

  // The data folder
  entries.added.on(openLogFile(join(dataFolder, 'penumbra.log'), report));
  const settings = openSettings(dataFolder, report);
  const siteStore = new SiteStore(dataFolder, report);
  const secrets = new SecretStore(dataFolder, native?.keyring, report);

  // The product
  const branding: Branding = new Branding(settings.preferences, options.product, options.developerTools === true);
  const describe = (): BundleInfo[] => describeBundles({ inventory, lifecycle, choices });
  const word = createWording(
    () => branding.hasDeveloperTools,
    (id) => describe().find((one) => one.id === id)?.name,
  );
  const failures = new FailureNotices({
    notify,
    log,
    inventory,
    isWanted: () => native !== undefined && branding.hidesProblems,
    describe: () => updater.settled().then(describe),
  });

  // The bundles
  const announceBundles = announce('bundles');
  const announceSites = announce('sites');
  const changed = (): void => {
    announceBundles();
    announceSites();
    failures.review();
    offers.review();
    void trials.review();
  };
  const choices = new Choices(settings.standings, settings.processes, safeMode, (one) => siteStore.whyWithdrawn(one));
  const offers = new Offers(inventory, choices);
  const endProcess = (run: Run): Promise<void> => processes.end(run);
  const lifecycle = new Lifecycle({
    inventory,
    hosts,
    problems,
    branding,
    log,
    changed,
    endProcess,
    compiler,
    awaitStarts: (time) => processes.awaitStarts(time),
    headless: !native,
    hasOwnProcess: (bundle) => choices.hasOwnProcess(bundle),
  });
  const activation: Activation = new Activation({
    owners,
    problems,
    log,
    reach,
    endProcess,
    changed,
    plan: (run, className, host) => linker.plan(run, { className }, host, true),
  });
  hosts.left.on((host) => activation.forget(host));
  const linker = new Linker({ lifecycle, activation, owners, compiler, scripts, problems });
  const updater: Updater = new Updater({
    inventory,
    lifecycle,
    activation,
    choices,
    compiler,
    problems,
    owners,
    log,
    reviewTrials: () => trials.review(),
  });
  const { installer, trials } = createLiveInstaller({
    inventory,
    dataFolder,
    standings: settings.standings,
    lifecycle,
    updater,
    owners,
    notify,
    log,
    word,
    trash: native?.trash,
  });
  const quitWatchers = new QuitWatchers(hosts, (run) => lifecycle.records.get(run)?.name);

  // The update sites
  const sites = createSites({
    ...options.packaged,
    store: siteStore,
    inventory,
    installer,
    dataFolder,
    safeMode,
    notify,
    log,
    describe,
    word,
    offers,
    changed: () => {
      announceSites();
      offers.review();
    },
    jobClass: () => api().Job,
    reapply: () => updater.launch(),
  });

  // The bundles' own processes
  const processes: ProcessSupervisor = new ProcessSupervisor({
    launch: native?.launch ?? forkChild,
    attachHost,
    log,
    readScript,
    workbenchFor: (bundle) => window.workbenchFor(bundle),
    headless: !native,
    word,
    findProxy: native?.findProxy ?? (async (url) => proxyFromEnvironment(url)),
    hosts,
    runningJobs: () => jobs.running(),
    restart: (run, pauseMs) => activation.restart(run, pauseMs),
    giveUp: (run, reason) => activation.giveUp(run, reason),
  });

  // The main process as a host
  const main = createHost({
    id: 'main',
    side: 'main',
    kernel: servicesFor('main'),
    engine: createEngine({
      print,
      readScript,
      electron: () => {
        if (!native) throw namedError('NoWindow', 'A headless run has no electron module');
        return require('electron');
      },
    }),
    jobs: owners,
    runAs: (owner, work) => owners.runAs(owner, work),
    print,
    workbenchFor: (bundle) => window.workbenchFor(bundle),
  });
  const mainEntry = hosts.add('main', main.news, main.control);
  reportUnusedPreferences(main.preferences, settings.preferences, problems);
  main.news.greet(greeting());

  async function readScript(name: string): Promise<string> {
    const program = scripts.get(name);
    if (!program) throw namedError('Stopped', 'The bundle has stopped');
    return program.script;
  }

  async function reach(host: HostId): Promise<HostEntry> {
    if (host === 'main') return mainEntry;
    if (host === 'window') return (await window.connection()).entry;
    activation.noteCall(host);
    return processes.reach(lifecycle.ownerOf(host));
  }

  function api(): Api {
    return main.loader.get(lifecycle.platformRun(HOST_BUNDLE).run).api;
  }

  function greeting(): Greeting {
    return {
      locale: inventory.locale,
      bundles: [...lifecycle.records.values()],
      preferences: settings.preferences.value,
      folders: inventory.folders,
      subscriptions: [...hosts.subscriptions.values()],
    };
  }

  function servicesFor(host: HostId): KernelServices {
    return {
      ...codeServices(host, { lifecycle, linker, compiler, problems, dataFolder }),
      ...outputServices(host, { log: entries, consoles, problems, lifecycle, inventory, print }),
      ...jobServices(host, jobs),
      ...bundleServices({
        inventory,
        lifecycle,
        updater,
        hosts,
        processes,
        measure: native?.measure,
        describe,
      }),
      ...installServices(installer, inventory),
      ...sites.services,
      ...routingServices(host, hosts, reach),
      ...secretServices(secrets, lifecycle),
      ...preferenceServices({
        check: (id, value) => main.preferences.check(id, value),
        stored: settings.preferences,
        lifecycle,
        hosts,
      }),
      runAction: (id, variables) => runAction(lifecycle, main, id, variables),
      watchQuit: async (run, isWatching) => quitWatchers.set(host, run, isWatching),
    };
  }

  return {
    printed,
    owners,
    turns,
    scripts,
    entries,
    consoles,
    problems,
    settings,
    branding,
    word,
    lifecycle,
    linker,
    updater,
    installer,
    sites,
    window,
    quitWatchers,
    log,
    report,
    api,
    guard: () => {
      const culpritOf = (stack: string): string | undefined => scripts.culpritOf(stack);
      catchStrayErrors(owners, culpritOf, (bundle, message, error) => log('error', bundle, message, error));
      const endings = [
        refuseExit(owners, culpritOf),
        ownerChanged.on((bundle) => turns.mark(bundle)),
        reportStalls({ turns, inventory, log, word, notify: native && notify }),
        recordCrashes({ dataFolder, bundles: inventory.bundles, standings: settings.standings, ownerChanged, log }),
      ];
      return () => endings.forEach((end) => end());
    },
    start: async () => {
      await updater.launch();
      await trials.review();
      if (!native) return;
      choices.offerToEnable(inventory.bundles, notify, word);
      sites.watch();
    },
    stop: async () => {
      failures.close();
      sites.close();
      await trials.close();
      await updater.close();
      window.close();
      await main.control.release(lifecycle.platformRun(HOST_BUNDLE).run);
      await lifecycle.quit();
      await processes.settled();
      compiler.prune();
      entries.summarize();
      owners.close();
    },
  };
}
