/** The commands that move a tab between windows. */
import { messages } from '../../../protocol/messages';
import { MAIN_WINDOW } from '../../../protocol/windows';
import { section } from '../commands/command';
import type { Commands } from '../commands/commands';
import type { Dock } from '../layout/dock';
import type { Detaching } from '../parts/detaching';

export function addWindowCommands(
  commands: Pick<Commands, 'add' | 'revise'>,
  dock: Pick<Dock, 'active' | 'current' | 'windows'>,
  detaching: Detaching,
): void {
  const active = (): string => dock.active.get() ?? '';
  const isDetached = (): boolean => dock.current.get() !== MAIN_WINDOW;
  dock.windows.subscribe(() => commands.revise());
  commands.add(() =>
    section('Window', 'views', [
      [
        'detach',
        messages.get('windows.detach'),
        undefined,
        () => detaching.detach(active()),
        () => detaching.mayDetach(active()),
      ],
      ['attach', messages.get('windows.attach'), undefined, () => detaching.moveTo(active(), MAIN_WINDOW), isDetached],
    ]),
  );
}
