/** Wires the commands to what they follow, and to what shows them. */
import type { PreferenceValue } from '../../../api';
import { WORKBENCH } from '../../../protocol';
import type { UserKeys } from '../../../protocol/shell';
import type { WorkbenchContext } from '../../context';
import type { Dialogs } from '../dialogs/dialogs';
import { Commands } from './commands';
import { type ActivePart, CommandContext } from './context';
import { offerContextMenus } from './context-menu';
import { followInMenuBar } from './menu-bar';
import { Menus } from './menus';

interface Surroundings extends Pick<WorkbenchContext, 'api' | 'desktop'> {
  readonly keys: UserKeys;
  readonly dialogs: Dialogs;
  perspective(): string;
  describe(tab: string): ActivePart;
  attempt(bundle: string, label: string, work: () => unknown): Promise<void>;
}

export function createCommands(surroundings: Surroundings): { commands: Commands; menus: Menus } {
  const { api, desktop, keys, dialogs, perspective, describe, attempt } = surroundings;
  const { registry, actions, preferences } = api;
  const preference = (id: string): PreferenceValue | undefined => {
    const declared = registry.getConfigurationElementsFor(`${WORKBENCH}.preferences`);
    return declared.some(({ attributes }) => attributes.id === id) ? preferences.get(id) : undefined;
  };
  const commands = new Commands(new CommandContext({ perspective, preference }), { registry, actions, keys, attempt });
  const menus = new Menus(registry, commands);
  const { changes } = commands.keymap;
  changes.subscribe(() => void attempt(WORKBENCH, 'Change Keys', () => desktop.saveKeys(changes.get())));
  preferences.onChange(() => commands.revise());
  dialogs.all.subscribe(() => commands.revise());
  followInMenuBar(commands, desktop, () => dialogs.isAsking);
  offerContextMenus(menus, dialogs, describe);
  return { commands, menus };
}
