/** What the commands that change a plug-ins folder share. */
import type { BundleChange, HistoryEntry } from '../api/installs';
import type { Inventory } from '../kernel/disk/inventory';
import { printable } from '../kernel/format-problem';
import { createInstaller, InstallError, type Installer } from '../kernel/install';
import { survey } from '../kernel/launch';
import { openSettings } from '../kernel/stores/settings';
import { type Call, type Command, CommandError } from './command';
import { DROP_FOLDER, folderOf } from './folders';
import { notice } from './terminal';

export const FOLDER_OPTIONS: Command['options'] = {
  plugins: { type: 'string', value: 'DIR', help: 'The plug-ins folder, in place of ./plugins' },
  data: { type: 'string', value: 'DIR', help: 'The data folder of the application that runs it' },
};

export function openInstaller(options: Call['options']): {
  installer: Installer;
  inventory: Inventory;
  dataFolder: string;
} {
  const { plugins = DROP_FOLDER, data } = options as { plugins?: string; data?: string };
  const { inventory, dataFolder } = survey({
    plugins: [folderOf('--plugins', plugins)],
    data: data && folderOf('--data', data),
    safeMode: false,
  });
  const { standings } = openSettings(dataFolder, notice);
  return { installer: createInstaller({ inventory, dataFolder, standings }), inventory, dataFolder };
}

/** Prints what a transaction has done. If the transaction is refused, the command fails with the reason. */
export async function printOutcome(transaction: Promise<HistoryEntry>): Promise<void> {
  try {
    const { changes } = await transaction;
    for (const change of changes) console.log(describeChange(change));
  } catch (error) {
    if (!(error instanceof InstallError)) throw error;
    throw new CommandError(describeRefusal(error), { cause: error });
  }
}

export function describeRefusal({ message, detail }: InstallError): string {
  return [message, ...(detail?.split('\n') ?? [])].map(printable).join('\n');
}

export function describeChange({ id, from, to }: BundleChange): string {
  if (from === undefined) return printable(`Installed ${id} ${to}.`);
  return printable(to === undefined ? `Removed ${`${id} ${from}`.trim()}.` : `Replaced ${id} ${from} with ${to}.`);
}
