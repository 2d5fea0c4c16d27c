/** The kernel's services as the API in one host calls them, in groups of related calls. */
import { mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { BundleInfo } from '../../api';
import type { Preferences } from '../../host/preferences';
import type {
  BundleServices,
  CodeServices,
  ConsoleWrite,
  HostId,
  JobServices,
  KernelServices,
  OutputServices,
  RoutingServices,
} from '../../protocol';
import { DEVELOPER_TOOLS_PREFERENCE } from '../../protocol/product';
import { ignore } from '../../util/async';
import { listFiles } from '../bundles/listing';
import type { Compiler } from '../compiler/compiler';
import { decodeText } from '../descriptors/text';
import type { Inventory } from '../disk/inventory';
import type { Lifecycle } from '../lifecycle/lifecycle';
import type { Linker } from '../lifecycle/linker';
import { findResource, readText } from '../lifecycle/resources';
import type { Updater } from '../lifecycle/updater';
import { toFileName } from '../paths';
import type { ProcessSupervisor } from '../processes/supervisor';
import type { ConsoleStore } from '../stores/consoles';
import type { JobBoard } from '../stores/job-board';
import type { LogStore } from '../stores/log';
import type { ProblemStore } from '../stores/problems';
import type { SecretStore } from '../stores/secrets';
import { setEntry, type Settings } from '../stores/settings';
import { TEMPLATES } from '../templates';
import { fileUrlOf } from './file-urls';
import { sideOf } from './placement';
import type { HostEntry, HostTable } from './table';
import type { Native } from './window-link';

const LARGEST_SOURCE_BYTES = 16 * 2 ** 20;
const LONGEST_SOURCE_LINE = 2000;

interface CodeDependencies {
  readonly lifecycle: Pick<Lifecycle, 'get'>;
  readonly linker: Linker;
  readonly compiler: Pick<Compiler, 'pathOf'>;
  readonly problems: Pick<ProblemStore, 'set'>;
  readonly dataFolder: string;
}

export function codeServices(
  host: HostId,
  { lifecycle, linker, compiler, problems, dataFolder }: CodeDependencies,
): CodeServices {
  const side = sideOf(host);
  return {
    plan: (run, request, here) => linker.plan(run, request, host, here),
    readText: async (run, path) => readText(lifecycle.get(run), path, side, problems),
    getPath: async (run, path) => compiler.pathOf(findResource(lifecycle.get(run), path, side)),
    getFileUrl: (run, path) => fileUrlOf(run, path),
    getDataFolder: async (run) => {
      const folder = join(dataFolder, 'bundles', toFileName(lifecycle.get(run).id));
      mkdirSync(folder, { recursive: true });
      return folder;
    },
  };
}

interface OutputDependencies {
  readonly log: LogStore;
  readonly consoles: ConsoleStore;
  readonly problems: ProblemStore;
  readonly lifecycle: Pick<Lifecycle, 'get'>;
  readonly inventory: Pick<Inventory, 'readFile'>;
  print(line: ConsoleWrite): void;
}

export function outputServices(host: HostId, deps: OutputDependencies): OutputServices {
  const { log, consoles, problems, lifecycle, inventory, print } = deps;
  return {
    writeLog: async (severity, bundle, message, error) => log.write(severity, bundle, message, error),
    readLog: async () => log.read(),
    clearLog: async () => log.clear(),
    writeConsole: async (lines) => lines.forEach((line) => print(line)),
    readConsole: async (after) => consoles.read(after),
    clearConsole: async (name) => consoles.clear(name),
    setProblems: async (run, group, found) => problems.set(group, found, lifecycle.get(run).run, sideOf(host)),
    readProblems: async () => problems.read(),
    readSourceLine: async (file, line) => (problems.pointsAt(file, line) ? readLine(inventory, file, line) : undefined),
  };
}

export function jobServices(host: HostId, jobs: JobBoard): JobServices {
  return {
    postJob: async (ticket) => jobs.post(ticket, host),
    awaitTurn: (id) => jobs.awaitTurn(id),
    withdrawJob: async (id) => jobs.withdraw(id),
    readJobs: async () => jobs.read(),
    cancelJob: (id) => jobs.cancel(id),
    cancelFamily: (family) => jobs.cancelFamily(family),
    joinFamily: (family) => jobs.joinFamily(family),
  };
}

export function secretServices(
  secrets: SecretStore,
  lifecycle: Pick<Lifecycle, 'get'>,
): Pick<KernelServices, 'getSecret' | 'setSecret' | 'deleteSecret'> {
  return {
    getSecret: async (run, key) => secrets.get(lifecycle.get(run).id, key),
    setSecret: async (run, key, value) => secrets.set(lifecycle.get(run).id, key, value),
    deleteSecret: async (run, key) => secrets.delete(lifecycle.get(run).id, key),
  };
}

interface PreferenceDependencies extends Pick<Preferences, 'check'> {
  readonly stored: Settings['preferences'];
  readonly lifecycle: Pick<Lifecycle, 'publishContributions'>;
  readonly hosts: Pick<HostTable, 'all'>;
}

export function preferenceServices(deps: PreferenceDependencies): Pick<KernelServices, 'setPreference'> {
  const { check, stored, lifecycle, hosts } = deps;
  return {
    setPreference: async (id, value) => {
      check(id, value);
      setEntry(stored, id, value);
      if (id === DEVELOPER_TOOLS_PREFERENCE) lifecycle.publishContributions();
      await Promise.all(hosts.all.map(({ control }) => control.updatePreferences(stored.value).catch(ignore)));
    },
  };
}

interface BundleDependencies {
  readonly inventory: Pick<Inventory, 'entries'>;
  readonly lifecycle: Pick<Lifecycle, 'at' | 'analysis'>;
  readonly updater: Updater;
  readonly hosts: Pick<HostTable, 'all'>;
  readonly processes: Pick<ProcessSupervisor, 'all' | 'end'>;
  readonly measure: Native['measure'] | undefined;
  describe(): BundleInfo[];
}

export function bundleServices(deps: BundleDependencies): BundleServices {
  const { inventory, lifecycle, updater, hosts, processes, measure, describe } = deps;
  return {
    readBundles: async () => describe(),
    getOwned: async (location) => {
      const run = lifecycle.at(location)?.run;
      if (run === undefined) return [];
      const asked = hosts.all.toReversed().map(({ control }) => control.getOwned(run).catch(() => []));
      return (await Promise.all(asked)).flat();
    },
    getSchema: async (point) => lifecycle.analysis.describeSchema(point),
    getFiles: async (location) => {
      const entry = inventory.entries.get(location);
      if (!entry) throw new Error(`No bundle is installed at ${location}`);
      return listFiles(entry.reading);
    },
    getTemplates: async () => [...TEMPLATES],
    setEnabled: (location, enabled) => updater.setEnabled(location, enabled),
    setOwnProcess: (location, own) => updater.setOwnProcess(location, own),
    getProcesses: async () =>
      measure?.(processes.all) ?? [
        { kind: 'main', pid: process.pid },
        ...processes.all.map((one) => ({ kind: 'own' as const, ...one })),
      ],
    endProcess: async (location) => {
      const run = lifecycle.at(location);
      if (!run || run.host === 'main') throw new Error(`${run?.id ?? location} has no process of its own`);
      await processes.end(run, 'was ended on request');
    },
    reload: (location) => updater.reload(location),
  };
}

export function routingServices(
  host: HostId,
  hosts: HostTable,
  reach: (id: HostId) => Promise<HostEntry>,
): RoutingServices {
  return {
    reach: async (id) => (await reach(id)).address,
    relay: (to, message) => hosts.relay(host, to, message),
    subscribe: async (subscription) => hosts.subscribe({ ...subscription, host }),
    unsubscribe: async (id) => hosts.unsubscribe(id),
  };
}

function readLine(inventory: OutputDependencies['inventory'], file: string, line: number): string | undefined {
  try {
    const bytes = inventory.readFile(file) ?? readSmallFile(file);
    return (
      bytes &&
      decodeText(bytes)
        .split(/\r\n|[\r\n]/)
        [line - 1]?.slice(0, LONGEST_SOURCE_LINE)
    );
  } catch {
    return undefined;
  }
}

function readSmallFile(file: string): Uint8Array | undefined {
  const stats = statSync(file);
  return stats.isFile() && stats.size <= LARGEST_SOURCE_BYTES ? readFileSync(file) : undefined;
}
