/**
 * Makes the installer: for a kernel, which also starts what it installs, or for the command line, which runs nothing.
 */
import { join } from 'node:path';
import type { Workbench } from '../../api';
import type { Logger } from '../../host/log';
import type { Owners } from '../../node-host/owners';
import { FOR_AUTHORS, type Wording } from '../../protocol/product';
import { Compiler } from '../compiler/compiler';
import type { Inventory } from '../disk/inventory';
import type { Lifecycle } from '../lifecycle/lifecycle';
import { isEager } from '../lifecycle/run';
import type { Updater } from '../lifecycle/updater';
import type { Settings } from '../stores/settings';
import { Installer, type InstallerDependencies } from './installer';
import type { Trash } from './transaction';
import { Trials } from './trials';

export type { Change, Installer } from './installer';
export { InstallError } from './errors';

interface Installed {
  readonly inventory: Inventory;
  readonly dataFolder: string;
  readonly standings: Settings['standings'];
}

interface Running extends Installed {
  readonly lifecycle: Pick<Lifecycle, 'analysed' | 'analysis' | 'at'>;
  readonly updater: Pick<Updater, 'refresh' | 'settled'>;
  readonly owners: Pick<Owners, 'startingFor'>;
  readonly notify: Workbench['notify'];
  readonly log: Logger;
  readonly word: Wording;
  readonly trash: Trash | undefined;
}

export function createInstaller(installed: Installed): Installer {
  return new Installer({
    ...basicsOf(installed),
    word: FOR_AUTHORS,
    refresh: async () => installed.inventory.reread(),
  });
}

export function createLiveInstaller(running: Running): { installer: Installer; trials: Trials } {
  const { inventory, lifecycle, updater, trash, word } = running;
  // The watcher hears of each switch too, and renews its own watches.
  const refresh = (): Promise<void> => updater.refresh(inventory.folders, false);
  const installer: Installer = new Installer({
    ...basicsOf(running),
    refresh,
    trash,
    word,
    hasStarted: ({ location }) => {
      const run = lifecycle.at(location);
      return run?.state.name === 'active' && isEager(run);
    },
    awaitTrial: (entry, refreshed) => {
      const settled = refreshed.then(() => updater.settled());
      return trials.awaitVerdict(entry, settled);
    },
  });
  const trials = new Trials({ ...running, installer, refresh });
  return { installer, trials };
}

function basicsOf({ inventory, dataFolder, standings }: Installed): Omit<InstallerDependencies, 'refresh' | 'word'> {
  return {
    inventory,
    createCompiler: () => new Compiler(join(dataFolder, 'cache')),
    isDisabled: ({ id, descriptors }) =>
      !descriptors.isPlatform && (standings.value[id] === 'disabled' || standings.value[id] === 'crashed'),
  };
}
