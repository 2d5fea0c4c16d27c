/** The commands that close several editors. An application without editors has none of them. */
import { messages } from '../../../protocol/messages';
import { type Command, section } from '../commands/command';
import type { Commands } from '../commands/commands';
import type { Readable } from '../cell';
import type { Elements } from '../contributions';
import type { EditorTabs } from '../editors/tabs';
import type { Dock } from '../layout/dock';
import type { Parts } from '../parts/parts';

interface Dependencies {
  readonly contributed: Readable<Elements>;
  readonly dock: Pick<Dock, 'active'>;
  readonly parts: Pick<Parts, 'close'>;
  readonly tabs: Pick<EditorTabs, 'all' | 'get'>;
}

export function addClosingCommands(
  commands: Pick<Commands, 'add'>,
  { contributed, dock, parts, tabs }: Dependencies,
): void {
  const all = (): string[] => tabs.all.get().map(({ id }) => id);
  const others = (): string[] => (tabs.get(dock.active.get()) ? all().filter((id) => id !== dock.active.get()) : []);
  const read = (): Command[] =>
    section('File', 'close', [
      [
        'closeOthers',
        messages.get('tab.closeOthers'),
        undefined,
        () => parts.close(others()),
        () => others().length > 0,
      ],
      ['closeAll', messages.get('dock.closeAll'), 'Mod+Shift+W', () => parts.close(all()), () => all().length > 0],
    ]);
  // This source follows nothing itself. The source in files.ts has all commands read again when editors or tabs come
  // and go.
  commands.add(() => (contributed.get().size + tabs.all.get().length > 0 ? read() : []));
}
