import type { Bundle, Consoles, Finding, Jobs, Live, Problem, Problems } from '../api';
import type { Api } from './api-types';
import { ignore } from '../util/async';
import { Broadcaster } from './broadcast/broadcaster';
import { Job, runWithRule } from './jobs/job';
import type { Topic } from '../protocol';
import { isProblem } from '../protocol/guards';
import { resourceUrl } from './registry/element';
import type { Host } from './host';
import type { Scope } from './scope';

/** Makes one bundle's instance of `penumbra-rcp`. Whatever is made through it belongs to `scope`. */
export function createApi(host: Host, scope: Scope, version: string): Api {
  const { kernel, folders } = host.environment;
  const { id } = scope.owner;
  const live = <Value>(topic: Topic, read: () => Promise<Value>): Live<Value> => ({
    read,
    onChange: (listener) => scope.listen(topic, host.topics[topic], listener),
  });

  return {
    registry: host.registry.viewFor(scope),
    bundle: createBundle(host, scope, version),
    actions: { run: (action, variables = {}) => kernel.runAction(String(action), variables) as never },
    jobs: { ...live('jobs', () => kernel.readJobs()), ...createJobs(host, scope) },
    consoles: createConsoles(host, scope),
    problems: { ...live('problems', () => kernel.readProblems()), ...createProblems(host, scope) },
    log: {
      ...live('log', () => kernel.readLog()),
      info: (message) => host.log('info', id, message),
      warn: (message, error) => host.log('warning', id, message, error),
      error: (message, error) => host.log('error', id, message, error),
      clear: () => kernel.clearLog(),
    },
    preferences: {
      get: (name) => host.preferences.get(name) as never,
      set: (name, value) => kernel.setPreference(name, value),
      onChange: (listener) => scope.listen('preferences', host.preferences.changed, listener),
    },
    platform: {
      ...live('bundles', () => kernel.readBundles()),
      folders,
      getOwned: (location) => kernel.getOwned(location),
      getSchema: (point) => kernel.getSchema(point),
      setEnabled: (location, enabled) => kernel.setEnabled(location, enabled),
      reload: (location) => kernel.reload(location),
      remove: (location) => kernel.remove(location),
    },
    workbench: host.environment.workbenchFor(id),
    Job: withOwner(Job, host, scope) as Api['Job'],
    Broadcaster: withOwner(Broadcaster, host, scope) as Api['Broadcaster'],
  };
}

/** A subclass whose constructor passes on the owner, ahead of the caller's arguments. */
function withOwner(
  type: new (host: Host, scope: Scope, ...rest: never[]) => object,
  host: Host,
  scope: Scope,
): unknown {
  const owned = class extends type {
    constructor(...rest: never[]) {
      super(host, scope, ...rest);
    }
  };
  return Object.defineProperty(owned, 'name', { value: type.name });
}

function createBundle(host: Host, scope: Scope, version: string): Bundle {
  const { kernel } = host.environment;
  const { id, run } = scope.owner;
  return {
    id,
    version,
    readText: (path) => kernel.readText(run, path),
    getUrl: (path) => resourceUrl(run, path),
    getPath: (path) => kernel.getPath(run, path),
    getDataFolder: () => kernel.getDataFolder(run),
    loadClass: async (className) => (await host.loadHere(run, { className })).exported,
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

function createJobs(host: Host, scope: Scope): Omit<Jobs, keyof Live<unknown>> {
  const { kernel } = host.environment;
  return {
    cancel: (id) => kernel.cancelJob(id),
    cancelFamily: (family) => kernel.cancelFamily(family),
    joinFamily: (family) => kernel.joinFamily(family),
    runWithRule: (rule, run, within) => runWithRule(host, scope, rule, run, within),
  };
}

function createConsoles(host: Host, scope: Scope): Consoles {
  const { kernel, print } = host.environment;
  const bundle = scope.owner.id;
  return {
    get: (name) => ({
      println: (text) => print({ console: String(name), stream: 'out', bundle, text: String(text) }),
      error: (text) => print({ console: String(name), stream: 'err', bundle, text: String(text) }),
    }),
    read: (after) => kernel.readConsole(after),
    clear: (name) => kernel.clearConsole(name),
    onChange: (listener) => scope.listen('consoles', host.topics.consoles, listener),
  };
}

function createProblems(host: Host, scope: Scope): Omit<Problems, keyof Live<unknown>> {
  const { kernel } = host.environment;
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
