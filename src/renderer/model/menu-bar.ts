import { displayKey, firstStroke, isTyping } from '../../protocol/keys';
import type { Desktop, MenuEntry } from '../../protocol/shell';
import type { Commands } from './commands/commands';
import type { Dialogs } from './dialogs';
import { IS_MAC } from './platform';

/** Long enough for a bundle that reloads to bring its commands back, so that the menu need not be built again. */
const DELAY_MS = 150;

/** Keeps the native menu in step with the commands. While a dialog waits, only Electron's own entries can be chosen. */
export function followInMenuBar(commands: Commands, desktop: Pick<Desktop, 'setMenu'>, dialogs: Dialogs): void {
  let isDue = false;
  let sent = '';
  const send = (): void => {
    isDue = false;
    const entries = entriesOf(commands, dialogs);
    const text = JSON.stringify(entries);
    if (text !== sent) void desktop.setMenu(entries);
    sent = text;
  };
  const schedule = (): void => {
    if (!isDue) setTimeout(send, DELAY_MS);
    isDue = true;
  };
  commands.revision.subscribe(schedule);
  dialogs.all.subscribe(schedule);
  schedule();
}

function entriesOf(commands: Commands, dialogs: Dialogs): MenuEntry[] {
  return commands.all.get().flatMap((command) => {
    const { id, label, menu, section = '' } = command;
    if (!menu) return [];
    const { enabled, checked, native } = commands.resolve(command);
    // On macOS, Copy and the like work in a dialog's field only through the menu's own entries.
    if (native || (command.native && IS_MAC && dialogs.all.get().length > 0)) return [];
    // On macOS, the menu acts on any key that it shows and that the page does not handle. So it shows only keys that
    // apply now.
    const key = commands.keymap.keyOf(command, (when) => !IS_MAC || commands.context.holds(when));
    // A native menu cannot show two strokes as a key.
    const isSequence = key !== undefined && firstStroke(key) !== key;
    return {
      id,
      label: isSequence ? `${label}  [${displayKey(key, IS_MAC)}]` : label,
      menu,
      section,
      key: isSequence || (IS_MAC && key && isTyping(key)) ? undefined : key,
      enabled: enabled && !dialogs.isAsking,
      checked,
      isChoice: command.checked !== undefined,
    };
  });
}
