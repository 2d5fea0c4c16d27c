import { keysOf } from '../../../protocol/keys';
import type { Strokes } from '../../model/commands/strokes';
import { isFreeFor } from './fields';

/** Runs the commands whose keys are pressed in a window. */
export function listenForKeys(window: Window, strokes: Pick<Strokes, 'cancel' | 'press' | 'zoom'>): void {
  const { document } = window;
  const press = (event: KeyboardEvent): void => {
    if (isModal(document)) return;
    const isFree = (key: string): boolean => isFreeFor(document, key);
    if (!strokes.press({ meanings: keysOf(event), isRepeat: event.repeat, isFree })) return;
    event.preventDefault();
    event.stopPropagation();
  };
  // In the capturing phase, so that a key does the same in every view.
  window.addEventListener('keydown', press, true);
  window.addEventListener('keydown', (event) => {
    if (!event.defaultPrevented && strokes.zoom(keysOf(event))) event.preventDefault();
  });
  for (const type of ['pointerdown', 'beforeinput']) window.addEventListener(type, () => strokes.cancel(), true);
  window.addEventListener('blur', () => strokes.cancel());
}

/** Whether a dialog or a menu has the keyboard to itself. */
export function isModal(document: Document): boolean {
  return document.querySelector('dialog:modal, .wb-backdrop, .wb-menus') !== null;
}
