/** Wires the commands to what they follow. */
import type { PreferenceValue } from '../../../api';
import type { Api } from '../../../host/api-types';
import { WORKBENCH } from '../../../protocol';
import { messages } from '../../../protocol/messages';
import type { Desktop, UserKeys } from '../../../protocol/shell';
import { didYouMean } from '../../../util/suggest';
import type { Branding } from '../branding';
import type { Blame, Feedback } from '../feedback';
import { Commands } from './commands';
import { CommandContext, type ContextSources } from './context';
import { Handlers, type KeyboardFocus } from './handlers';
import { Menus } from './menus';
import type { PartHandlers } from './part-handlers';

interface Dependencies extends Omit<ContextSources, 'preference'>, Pick<Feedback, 'attempt'> {
  readonly api: Pick<Api, 'actions' | 'log' | 'preferences' | 'registry'>;
  readonly desktop: Pick<Desktop, 'saveKeys'>;
  readonly keys: UserKeys;
  readonly hidden: Branding['hidden'];
  readonly focus: KeyboardFocus;
  readonly partHandlers: PartHandlers;
  readonly blame: Blame;
}

export function createCommands(deps: Dependencies): { commands: Commands; menus: Menus } {
  const { api, desktop, blame, keys, hidden, focus, partHandlers, part, perspective, selections, attempt } = deps;
  const { registry, actions, preferences, log } = api;
  const preference = (id: string): PreferenceValue | undefined => {
    const declared = registry.getConfigurationElementsFor(`${WORKBENCH}.preferences`);
    return declared.some(({ attributes }) => attributes.id === id) ? preferences.get(id) : undefined;
  };
  const context = new CommandContext({ part, perspective, selections, preference });
  const handlers = new Handlers({ context, actions, focus, partHandlers });
  const commands = new Commands(context, { registry, handlers, keys, hidden, log, attempt });
  const menus = new Menus(registry, commands);
  const { changes } = commands.keymap;
  changes.subscribe(
    () => void attempt(WORKBENCH, messages.get('command.changeKeys'), () => desktop.saveKeys(changes.get())),
  );
  const revise = (): void => commands.revise();
  preferences.onChange(revise);
  focus.subscribe(revise);
  partHandlers.changed.on(revise);
  partHandlers.added.on(({ command, bundle }) => {
    if (commands.find(command) || hidden.get().has(command)) return;
    const question = didYouMean(
      command,
      commands.all.get().map(({ id }) => id),
    );
    // Another bundle's command may just not be installed. Report only a likely typo, or a command in the bundle's own
    // name.
    if (!question && !command.startsWith(`${bundle}.`)) return;
    blame(bundle, `useCommand() names "${command}", which no bundle declares. ${question ?? ''}`.trim(), undefined);
  });
  return { commands, menus };
}
