/** Keeps the browser's own ways of editing from making changes that the user did not ask for. */
import { beginComposition } from '../../model/documents/history';

const MIDDLE_BUTTON = 1;

/** A word that an input method composes is one step to undo, whatever stages it went through. */
export function groupCompositions(window: Window): void {
  const onStart = (): void => {
    const end = beginComposition();
    const listening = new AbortController();
    const onEnd = (): void => {
      listening.abort();
      // An editor may pass the confirmed text on only after this event.
      setTimeout(end);
    };
    // A field that is removed in mid-composition never says that it has ended.
    for (const type of ['compositionend', 'focusin', 'pointerdown']) {
      window.addEventListener(type, onEnd, { capture: true, signal: listening.signal });
    }
  };
  window.addEventListener('compositionstart', onStart, true);
}

/** On Linux, releasing the middle button pastes into whatever has the keyboard, wherever the pointer is. */
export function confineMiddlePaste(window: Window): void {
  const onMouseUp = (event: MouseEvent): void => {
    if (event.button !== MIDDLE_BUTTON) return;
    const isOnText = event.composedPath().some((target) => (target as Element).matches?.(':read-write'));
    if (!isOnText) event.preventDefault();
  };
  window.addEventListener('mouseup', onMouseUp, true);
}
