import { mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ignore } from '../../util/async';
import type { KernelServices, Side } from '../../protocol';
import { decodeText } from '../descriptors/text';
import { describeBundles } from '../lifecycle/bundle-info';
import type { Kernel } from '../kernel';
import { findResource, readResource } from '../lifecycle/resources';
import { runAction } from './actions';
import { setEntry } from '../stores/settings';

const LARGEST_SOURCE_BYTES = 16 * 2 ** 20;
const LONGEST_SOURCE_LINE = 2000;

/** The kernel as the plug-ins' API in one process sees it. */
export function createServices(kernel: Kernel, side: Side): KernelServices {
  const { log, consoles, problems, jobs, lifecycle } = kernel;
  return {
    plan: (run, request, orCommon) => kernel.linker.plan(run, request, side, orCommon),
    readText: async (run, path) => decodeText(readResource(lifecycle.get(run), path, side)),
    getPath: async (run, path) => kernel.compiler.pathOf(findResource(lifecycle.get(run), path, side)),
    getDataFolder: async (run) => {
      const folder = join(kernel.options.dataFolder, 'bundles', lifecycle.get(run).id.replace(/^\.|[^\w.-]/g, '_'));
      mkdirSync(folder, { recursive: true });
      return folder;
    },
    runAction: (id, variables) => runAction(kernel, id, variables),

    writeLog: async (severity, bundle, message, error) => log.write(severity, bundle, message, error),
    readLog: async () => log.read(),
    clearLog: async () => log.clear(),
    writeConsole: async (lines) => lines.forEach((line) => kernel.print(line)),
    readConsole: async (after) => consoles.read(after),
    clearConsole: async (name) => consoles.clear(name),
    setProblems: async (run, group, found) => problems.set(group, found, lifecycle.get(run).run, side),
    readProblems: async () => problems.read(),
    readSourceLine: async (file, line) => (problems.pointsAt(file, line) ? readLine(kernel, file, line) : undefined),
    setPreference: async (id, value) => {
      kernel.host.preferences.check(id, value);
      setEntry(kernel.settings.preferences, id, value);
      const stored = kernel.settings.preferences.value;
      kernel.host.preferences.update(stored);
      await kernel.window.services?.updatePreferences(stored).catch(ignore);
    },

    postJob: async (ticket) => jobs.post(ticket, side),
    awaitTurn: (id) => jobs.awaitTurn(id),
    withdrawJob: async (id) => jobs.withdraw(id),
    readJobs: async () => jobs.read(),
    cancelJob: (id) => jobs.cancel(id),
    cancelFamily: (family) => jobs.cancelFamily(family),
    joinFamily: (family) => jobs.joinFamily(family),

    readBundles: async () => describeBundles(kernel),
    getOwned: async (location) => {
      const run = lifecycle.at(location)?.run;
      if (run === undefined) return [];
      const inWindow = await kernel.window.services?.getOwned(run).catch(ignore);
      return [...kernel.host.getOwned(run), ...(inWindow ?? [])];
    },
    getSchema: async (point) => lifecycle.analysis.describeSchema(point),
    setEnabled: (location, enabled) => kernel.updater.setEnabled(location, enabled),
    reload: (location) => kernel.updater.reload(location),
    remove: (location) => kernel.updater.remove(location),
  };
}

function readLine(kernel: Kernel, file: string, line: number): string | undefined {
  try {
    const bytes = kernel.inventory.readFile(file) ?? readSmallFile(file);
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
