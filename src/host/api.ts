import type { Bundle, Consoles, Finding, Jobs, Live, Problem, Problems } from '../api';
import type { CodeServices, ConsoleWrite, JobServices, KernelServices, OutputServices, Topic } from '../protocol';
import { isProblem } from '../protocol/guards';
import type { WorkbenchLink } from '../protocol/interaction';
import type { Catalogue } from '../protocol/messages/catalogue';
import { ignore } from '../util/async';
import { Emitter } from '../util/emitter';
import type { Api } from './api-types';
import { type BroadcastServices, Broadcaster } from './broadcast/broadcaster';
import { connect } from './connect';
import type { FinalCalls } from './final-calls';
import { createWorkbench } from './interaction';
import type { JobDesk } from './jobs/execution';
import { Job, runWithRule } from './jobs/job';
import type { Logger } from './log';
import type { Preferences } from './preferences';
import type { QuitListeners } from './quit-listeners';
import { type ElementClasses, resourceUrl } from './registry/element';
import type { Registry } from './registry/registry';
import { createSecrets } from './secrets';
import type { Scope } from './scope';
import type { Tracking } from './tracking';

type Topics = Readonly<Record<Topic, Emitter>>;

/** The parts that implement the members of the API. */
interface Dependencies {
  readonly kernel: KernelServices;
  readonly folders: readonly string[];
  readonly topics: Topics;
  readonly registry: Registry;
  readonly preferences: Preferences;
  readonly classes: ElementClasses;
  readonly desk: JobDesk;
  readonly tracking: Pick<Tracking, 'track'>;
  readonly finalCalls: Pick<FinalCalls, 'track'>;
  readonly quitListeners: Pick<QuitListeners, 'add'>;
  readonly broadcastServices: BroadcastServices;
  readonly workbench: WorkbenchLink;
  readonly log: Logger;
  readonly catalogue: Catalogue;
  print(line: ConsoleWrite): void;
}

export function createTopics(): Topics {
  return {
    bundles: new Emitter(),
    consoles: new Emitter(),
    jobs: new Emitter(),
    log: new Emitter(),
    problems: new Emitter(),
    sites: new Emitter(),
  };
}

/** Makes one bundle's instance of `penumbra-rcp`. Whatever is made through it belongs to `scope`. */
export function createApi(scope: Scope, version: string, deps: Dependencies): Api {
  const { kernel, topics, registry, preferences, desk, finalCalls, log, catalogue } = deps;
  const { id, run } = scope.owner;
  const live = <Value>(topic: Topic, read: () => Promise<Value>): Live<Value> => ({
    read,
    onChange: (listener) => scope.listen(topic, topics[topic], listener),
  });

  return {
    registry: { ...registry.viewFor(scope), track: (object, tracker) => deps.tracking.track(scope, object, tracker) },
    bundle: createBundle(kernel, deps.classes, finalCalls, scope, version),
    actions: {
      run: (action, variables = {}) => finalCalls.track(run, kernel.runAction(String(action), variables)) as never,
    },
    jobs: { ...live('jobs', () => kernel.readJobs()), ...createJobs(kernel, desk, scope) },
    consoles: createConsoles(kernel, deps.print, topics.consoles, scope),
    problems: { ...live('problems', () => kernel.readProblems()), ...createProblems(kernel, scope) },
    log: {
      ...live('log', () => kernel.readLog()),
      info: (message) => log('info', id, message),
      warn: (message, error) => log('warning', id, message, error),
      error: (message, error) => log('error', id, message, error),
      clear: () => kernel.clearLog(),
    },
    messages: { locale: catalogue.locale, get: (key: string, values?: {}) => catalogue.get(String(key), values ?? {}) },
    preferences: {
      get: (name) => preferences.get(name) as never,
      set: (name, value) => kernel.setPreference(name, value),
      onChange: (listener) => scope.listen('preferences', preferences.changed, listener),
    },
    secrets: createSecrets(kernel, run),
    platform: {
      ...live('bundles', () => kernel.readBundles()),
      folders: deps.folders,
      onQuit: (listener) => deps.quitListeners.add(scope, listener),
      getOwned: (location) => kernel.getOwned(location),
      getSchema: (point) => kernel.getSchema(point),
      getFiles: (location) => kernel.getFiles(location),
      getTemplates: () => kernel.getTemplates(),
      create: (name, template) => kernel.createBundle(name, template),
      setEnabled: (location, enabled) => kernel.setEnabled(location, enabled),
      setOwnProcess: (location, own) => kernel.setOwnProcess(location, own),
      getProcesses: () => kernel.getProcesses(),
      endProcess: (location) => kernel.endProcess(location),
      reload: (location) => kernel.reload(location),
      remove: (location) => kernel.remove(location),
      getDependents: (location) => kernel.getDependents(location),
      getHistory: () => kernel.getHistory(),
      revert: (entry) => kernel.revert(entry),
    },
    sites: {
      ...live('sites', () => kernel.readSites()),
      identify: (url) => kernel.identifySite(url),
      add: (url, key) => kernel.addSite(url, key),
      remove: (url) => kernel.removeSite(url),
      configure: (url, settings) => kernel.configureSite(url, settings),
      check: () => kernel.checkSites(),
      plan: (ids) => kernel.planInstall(ids),
      install: (plan) => kernel.installPlan(plan),
      update: (plan) => kernel.installUpdates(plan),
      hold: (id, held) => kernel.holdBack(id, held),
      installApplication: () => kernel.installApplication(),
    },
    workbench: createWorkbench(deps.workbench, scope),
    Job: withOwner(Job, desk, scope) as Api['Job'],
    Broadcaster: withOwner(Broadcaster, deps.broadcastServices, scope) as Api['Broadcaster'],
  };
}

/** Makes a subclass whose constructor puts `services` and `scope` in front of the caller's arguments. */
function withOwner<Services>(
  type: new (services: Services, scope: Scope, ...rest: never[]) => object,
  services: Services,
  scope: Scope,
): unknown {
  const owned = class extends type {
    constructor(...rest: never[]) {
      super(services, scope, ...rest);
    }
  };
  return Object.defineProperty(owned, 'name', { value: type.name });
}

function createBundle(
  kernel: CodeServices,
  classes: ElementClasses,
  finalCalls: Dependencies['finalCalls'],
  scope: Scope,
  version: string,
): Bundle {
  const { id, run } = scope.owner;
  return {
    id,
    version,
    readText: (path) => kernel.readText(run, path),
    getUrl: (path) => resourceUrl(run, path),
    getPath: (path) => kernel.getPath(run, path),
    getFileUrl: (path) => kernel.getFileUrl(run, path),
    getDataFolder: () => kernel.getDataFolder(run),
    loadClass: (className) => classes.loadHere(run, className),
    connect: (className) =>
      connect(scope.owner, className, classes.create, (call) => finalCalls.track(run, call)) as never,
    own: (resource) => {
      if (typeof resource?.dispose !== 'function') throw new TypeError('own() needs an object with a dispose method');
      let disposed = false;
      const dispose = (): void | Promise<void> => {
        if (disposed) return;
        disposed = true;
        queueMicrotask(() => disown());
        return resource.dispose();
      };
      const disown = scope.own({ kind: 'resource', name: resource.constructor?.name ?? 'Object', finish: dispose });
      return { dispose };
    },
  };
}

function createJobs(kernel: JobServices, desk: JobDesk, scope: Scope): Omit<Jobs, keyof Live<unknown>> {
  return {
    cancel: (id) => kernel.cancelJob(id),
    cancelFamily: (family) => kernel.cancelFamily(family),
    joinFamily: (family) => kernel.joinFamily(family),
    runWithRule: (rule, run, within) => runWithRule(desk, scope, rule, run, within),
  };
}

function createConsoles(
  kernel: OutputServices,
  print: Dependencies['print'],
  changed: Emitter,
  scope: Scope,
): Consoles {
  const bundle = scope.owner.id;
  return {
    get: (name) => ({
      println: (text) => print({ console: String(name), stream: 'out', bundle, text: String(text) }),
      error: (text) => print({ console: String(name), stream: 'err', bundle, text: String(text) }),
    }),
    read: (after) => kernel.readConsole(after),
    clear: (name) => kernel.clearConsole(name),
    onChange: (listener) => scope.listen('consoles', changed, listener),
  };
}

function createProblems(kernel: OutputServices, scope: Scope): Omit<Problems, keyof Live<unknown>> {
  const { id, run } = scope.owner;
  const complete = ({ severity, code, message, remedy, file, bundle = id, line = 1, column = 1 }: Finding): Problem => {
    const problem = { severity, code, message, remedy, file, bundle, line, column };
    if (isProblem(problem)) return problem;
    throw new TypeError(`A finding needs a severity, a code, a message and a file: ${JSON.stringify(problem)}`);
  };
  return {
    set: (group, findings) => void kernel.setProblems(run, String(group), findings.map(complete)).catch(ignore),
    readSourceLine: ({ file, line }) => kernel.readSourceLine(file, line),
  };
}
