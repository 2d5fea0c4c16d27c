/** Undo and Redo in the active editor. */
import { flushSync } from 'react-dom';
import { WORKBENCH } from '../../../protocol';
import type { Commands } from '../commands/commands';
import { type Direction, lastTurn } from '../documents/history';
import type { EditorTab } from './tabs';

/** Takes the two commands over, except in a field whose text is its own, such as one to search with. */
export function handleUndo(commands: Pick<Commands, 'handle'>, active: () => EditorTab | undefined): void {
  let typed: { readonly field: WeakRef<EventTarget>; readonly turn: number } | undefined;
  addEventListener(
    'input',
    ({ target }) => (typed = target ? { field: new WeakRef(target), turn: lastTurn() } : undefined),
    true,
  );
  const isActive = (): boolean => {
    const field = focusedField();
    if (!field) return active() !== undefined;
    const isItsOwn = typed?.field.deref() === field && typed.turn === lastTurn();
    return !isItsOwn && field.closest('[data-editor]') !== null;
  };
  for (const direction of ['undo', 'redo'] as const) {
    commands.handle(`${WORKBENCH}.${direction}`, { isActive, run: () => travel(active(), direction) });
  }
}

/** Of a tab's documents, those go back that changed last. */
function travel(tab: EditorTab | undefined, direction: Direction): void {
  const documents = [...(tab?.documents ?? [])];
  const turns = documents.flatMap(({ history }) => history.next(direction) ?? []);
  const turn = direction === 'undo' ? Math.max(...turns) : Math.min(...turns);
  for (const document of documents.filter(({ history }) => history.next(direction) === turn)) {
    let caret = 0;
    const stop = document.edited.on(({ edits: [first] }) => (caret = first ? first.from + first.insert.length : 0));
    flushSync(() => document.travel(direction));
    stop();
    // A field that is given a new value puts its caret at the end.
    const field = focusedField();
    if (field instanceof HTMLTextAreaElement && field.value === document.text) field.setSelectionRange(caret, caret);
  }
}

function focusedField(): Element | undefined {
  const focused = document.activeElement;
  return focused?.matches('input, textarea') ? focused : undefined;
}
