import type { Commands } from '../../model/commands/commands';
import { isFreeFor } from './fields';

/** Runs the commands whose keys are pressed in a window. */
export function listenForKeys(document: Document, commands: Pick<Commands, 'forPress' | 'run'>): void {
  const press = (event: KeyboardEvent): void => {
    if (document.querySelector('dialog:modal, .wb-menus')) return;
    const command = commands.forPress(event, (key) => isFreeFor(document, key));
    if (!command) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat || !command.element) commands.run(command.id);
  };
  // In the capturing phase, so that a key does the same in every view.
  document.defaultView?.addEventListener('keydown', press, true);
}
