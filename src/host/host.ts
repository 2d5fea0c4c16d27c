/** Wires together what every process needs in order to run plug-ins. */
import { type HostControl, type HostNews, WORKBENCH } from '../protocol';
import { setPlatformCatalogue } from '../protocol/messages';
import { Catalogue } from '../protocol/messages/catalogue';
import { WINDOW_JOBS } from '../protocol/rpc';
import { Activators } from './activators';
import { createApi, createTopics } from './api';
import { Audience } from './broadcast/audience';
import type { Environment } from './environment';
import { FinalCalls } from './final-calls';
import { BundleLoader } from './bundle-loader';
import { Instances } from './instances';
import type { JobDesk } from './jobs/execution';
import { createLogger, type Logger } from './log';
import { Neighbours } from './neighbours';
import { Preferences } from './preferences';
import { QuitListeners } from './quit-listeners';
import { Element, type ElementClasses } from './registry/element';
import { Registry } from './registry/registry';
import { Tracking } from './tracking';

export interface Host {
  readonly loader: BundleLoader;
  readonly registry: Registry;
  readonly preferences: Preferences;
  readonly audience: Audience;
  readonly log: Logger;
  readonly news: HostNews;
  readonly control: HostControl;
  /** The texts of a bundle in the registry, by its id. */
  catalogueFor(bundle: string): Catalogue | undefined;
}

export function createHost(environment: Environment): Host {
  const { id, side, kernel, engine, runAs, print, workbenchFor, jobs = WINDOW_JOBS } = environment;
  const log = createLogger(kernel);
  const folders: string[] = [];
  let locale = 'en';
  const topics = createTopics();
  const quitListeners = new QuitListeners(kernel);
  const audience = new Audience();
  const finalCalls = new FinalCalls();
  const desk: JobDesk = { host: id, kernel, jobs, cancellers: new Map() };
  const classes: ElementClasses = {
    create: (request) => instances.create(request),
    loadHere: async (run, className) => (await loader.loadHere(run, { className })).exported,
  };
  const registry = new Registry(classes, log);
  const tracking = new Tracking((run) => registry.bundles.has(run));
  const preferences = new Preferences(registry);
  const loader: BundleLoader = new BundleLoader({
    kernel,
    engine,
    bundles: registry.bundles,
    supervisor: { runAs, log },
    apiFor: (scope, version) =>
      createApi(scope, version, {
        kernel,
        folders,
        topics,
        registry,
        preferences,
        classes,
        desk,
        tracking,
        finalCalls,
        log,
        print,
        catalogue: catalogueOf(scope.owner),
        workbench: workbenchFor(scope.owner.id),
        quitListeners,
        broadcastServices: { registry, audience, log, listen: (request) => instances.listen(request) },
      }),
  });
  const instances: Instances = new Instances({
    id,
    loader,
    tracking,
    bridgeTo: (host) => neighbours.bridgeTo(host),
    elementFor: (ref) => new Element(classes, ref),
    listenerOf: (subscription) => audience.listenerOf(subscription),
  });
  const neighbours = new Neighbours(kernel, instances, (message) => log('warning', undefined, message), jobs);
  const activators = new Activators((plan) => loader.evaluate(plan));

  function catalogueOf(owner: { run: number; id: string }): Catalogue {
    // Keeps the last record, since a bundle that has left the registry may still ask for a text while it stops.
    let record = registry.bundles.get(owner.run);
    const read = (): string | undefined => (record = registry.bundles.get(owner.run) ?? record)?.contribution.messages;
    return new Catalogue(locale, read, (message) => log('warning', owner.id, message));
  }

  function catalogueFor(bundle: string): Catalogue | undefined {
    const record = [...registry.bundles.values()].find((one) => one.id === bundle);
    return record && catalogueOf(record);
  }

  const news: HostNews = {
    greet: (greeting) => {
      locale = greeting.locale;
      folders.push(...greeting.folders);
      preferences.update(greeting.preferences);
      registry.update({ changed: greeting.bundles, removed: [] });
      // The main process gets its greeting before there are any bundles. It takes the platform's texts from the kernel
      // instead.
      const workbench = greeting.bundles.find((record) => record.id === WORKBENCH);
      if (workbench) setPlatformCatalogue(catalogueOf(workbench));
      for (const subscription of greeting.subscriptions) audience.add(subscription);
    },
    updateRegistry: (update) => registry.update(update),
    announce: (topic) => topics[topic].emit(),
    subscribe: (subscription) => audience.add(subscription),
    unsubscribe: (subscription) => audience.remove(subscription),
    receive: (from, message) => neighbours.receive(from, message),
    lose: (address, reason) => neighbours.lose(address, reason),
  };
  const control: HostControl = {
    updatePreferences: async (stored) => preferences.update(stored),
    cancelJob: async (job) => desk.cancellers.get(job)?.(),
    start: (run, plan, className) => activators.start(run, plan, className),
    stop: (run) => activators.stop(run),
    dismiss: (runs, quitting) => {
      const done = finalCalls.waitFor(runs);
      for (const run of runs) loader.find(run)?.scope.forewarn();
      registry.hide(runs, quitting);
      return done;
    },
    finish: (runs) => tracking.finish(runs),
    getCallers: async (address) => neighbours.callersOf(address),
    retire: (run) => audience.retire(run),
    release: async (run) => {
      activators.forget(run);
      finalCalls.forget(run);
      tracking.release(run);
      await loader.release(run);
      if (!registry.bundles.has(run)) audience.forget(run);
    },
    askToQuit: (run) => quitListeners.ask(run),
    getOwned: async (run) =>
      Array.from(loader.find(run)?.scope.resources ?? [], ({ kind, name }) => ({ kind, name, side })),
  };
  return { loader, registry, preferences, audience, log, news, control, catalogueFor };
}
