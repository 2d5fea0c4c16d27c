/** Turns what the user does with keys and menus, in any window, into calls of the model. */
import { WORKBENCH } from '../../../protocol';
import type { Model } from '../../model';
import { IS_MAC } from '../../model/platform';
import { focusNextPart } from '../focus';
import { offerContextMenus, requestContextMenu } from './context-menu';
import { confineMiddlePaste, groupCompositions } from './editing';
import { focusedElement, isTextField } from './fields';
import type { Keyboard } from './keyboard';
import { listenForKeys } from './keys';
import { handleUndo } from './undo';

type Dependencies = Pick<Model, 'commands' | 'dialogs' | 'editors' | 'menus' | 'parts' | 'strokes'>;

/** Handles the commands that need the DOM. Gives the function that starts listening in a window. */
export function createInput(keyboard: Keyboard, deps: Dependencies): (document: Document) => void {
  const { commands, dialogs, editors, menus, parts, strokes } = deps;
  const handle = (name: string, run: (document: Document) => void, isActive = (): boolean => true): void =>
    commands.handle(`${WORKBENCH}.${name}`, { isActive, run: () => run(keyboard.document) });
  handle('nextPart', (document) => focusNextPart(document, 1));
  handle('previousPart', (document) => focusNextPart(document, -1));
  // In a field the key goes on to the system, since only a real press can bring the system's menu.
  handle('contextMenu', requestContextMenu, () => IS_MAC || !isTextField(focusedElement(keyboard.document)));
  const noteInput = handleUndo(commands, keyboard, () => editors.active);
  return (document) => {
    keyboard.watch(document);
    offerContextMenus(document, menus, dialogs, (tab) => parts.describe(tab));
    const window = document.defaultView!;
    listenForKeys(window, strokes);
    window.addEventListener('input', noteInput, true);
    groupCompositions(window);
    confineMiddlePaste(window);
  };
}
