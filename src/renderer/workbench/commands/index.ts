/** Wires the commands to what they follow, and to what shows them. */
import type { PreferenceValue } from '../../../api';
import { WORKBENCH } from '../../../protocol';
import type { UserKeys } from '../../../protocol/shell';
import { didYouMean } from '../../../util/suggest';
import type { WorkbenchContext } from '../../context';
import { partStates } from '../../host/part-states';
import type { Dialogs } from '../dialogs/dialogs';
import { Commands } from './commands';
import { type ActivePart, CommandContext } from './context';
import { offerContextMenus } from './context-menu';
import { followInMenuBar } from './menu-bar';
import { Menus } from './menus';

interface Surroundings extends Pick<WorkbenchContext, 'api' | 'desktop' | 'blame'> {
  readonly keys: UserKeys;
  readonly dialogs: Dialogs;
  perspective(): string;
  describe(tab: string): ActivePart;
  attempt(bundle: string, label: string, work: () => unknown): Promise<void>;
}

export function createCommands(surroundings: Surroundings): { commands: Commands; menus: Menus } {
  const { api, desktop, blame, keys, dialogs, perspective, describe, attempt } = surroundings;
  const { registry, actions, preferences, log } = api;
  const preference = (id: string): PreferenceValue | undefined => {
    const declared = registry.getConfigurationElementsFor(`${WORKBENCH}.preferences`);
    return declared.some(({ attributes }) => attributes.id === id) ? preferences.get(id) : undefined;
  };
  const commands = new Commands(new CommandContext({ perspective, preference }), {
    registry,
    actions,
    keys,
    log,
    attempt,
  });
  const menus = new Menus(registry, commands);
  const { changes } = commands.keymap;
  changes.subscribe(() => void attempt(WORKBENCH, 'Change Keys', () => desktop.saveKeys(changes.get())));
  preferences.onChange(() => commands.revise());
  dialogs.all.subscribe(() => commands.revise());
  followInMenuBar(commands, desktop, dialogs);
  partStates.claimed.on(({ command, bundle }) => {
    if (commands.find(command)) return;
    const question = didYouMean(
      command,
      commands.all.get().map(({ id }) => id),
    );
    // It may be meant for the command of a bundle that is not installed.
    if (!question && !command.startsWith(`${bundle}.`)) return;
    blame(bundle, `useCommand() names "${command}", which no bundle declares. ${question ?? ''}`.trim(), undefined);
  });
  offerContextMenus(menus, dialogs, describe);
  return { commands, menus };
}
