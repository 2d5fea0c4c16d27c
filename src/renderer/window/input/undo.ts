/** Undo and Redo in the active editor. */
import { flushSync } from 'react-dom';
import { WORKBENCH } from '../../../protocol';
import type { Commands } from '../../model/commands/commands';
import { type Direction, lastTurn } from '../../model/documents/history';
import type { EditorTab } from '../../model/editors/tabs';
import type { Keyboard } from './keyboard';

/**
 * Handles Undo and Redo, except in a field whose text goes to no document, such as a search field. Returns a listener,
 * which must be given the `input` events of every window.
 */
export function handleUndo(
  commands: Pick<Commands, 'handle'>,
  keyboard: Pick<Keyboard, 'document'>,
  active: () => EditorTab | undefined,
): (event: Event) => void {
  let typed: { readonly field: WeakRef<EventTarget>; readonly turn: number } | undefined;
  const isActive = (): boolean => {
    const field = focusedField(keyboard.document);
    if (!field) return active() !== undefined;
    const isItsOwn = typed?.field.deref() === field && typed.turn === lastTurn();
    return !isItsOwn && field.closest('[data-editor]') !== null;
  };
  for (const direction of ['undo', 'redo'] as const) {
    commands.handle(`${WORKBENCH}.${direction}`, {
      isActive,
      run: () => travel(active(), direction, keyboard.document),
    });
  }
  return ({ target }) => (typed = target ? { field: new WeakRef(target), turn: lastTurn() } : undefined);
}

/** Undoes or redoes one step of a tab. Only the documents that took part in that step are changed. */
function travel(tab: EditorTab | undefined, direction: Direction, page: Document): void {
  const documents = [...(tab?.documents ?? [])];
  const turns = documents.flatMap(({ history }) => history.next(direction) ?? []);
  const turn = direction === 'undo' ? Math.max(...turns) : Math.min(...turns);
  for (const document of documents.filter(({ history }) => history.next(direction) === turn)) {
    let caret = 0;
    const stop = document.edited.on(({ edits: [first] }) => (caret = first ? first.from + first.insert.length : 0));
    flushSync(() => document.travel(direction));
    stop();
    // A field that is given a new value puts its caret at the end.
    const field = focusedField(page);
    if (field instanceof HTMLTextAreaElement && field.value === document.text) field.setSelectionRange(caret, caret);
  }
}

function focusedField(document: Document): Element | undefined {
  const focused = document.activeElement;
  return focused?.matches('input, textarea') ? focused : undefined;
}
