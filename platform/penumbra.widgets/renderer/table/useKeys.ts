/** What the keyboard and the clipboard do in a table. */
import { messages, workbench } from 'penumbra-rcp';
import { isKey } from 'penumbra-rcp/react';
import { type ClipboardEvent, type DOMAttributes, type KeyboardEvent, type RefObject } from 'react';
import { useEffect, useLayoutEffect, useState } from 'react';
import { fromClipboard, mapArea, pasteInto, type Place, toClipboard } from './cells';
import type { Sheet } from './useSheet';

const MOST_CELLS = 5_000_000;

type Steps = Readonly<Record<string, readonly [down: number, right: number]>>;

const ARROWS: Steps = { Up: [-1, 0], Down: [1, 0], Left: [0, -1], Right: [0, 1] };
const FINISHING: Steps = { Enter: [1, 0], 'Shift+Enter': [-1, 0], Tab: [0, 1], 'Shift+Tab': [0, -1] };
const JUMPS: Steps = {
  Home: [0, -Infinity],
  End: [0, Infinity],
  'Mod+Up': [-Infinity, 0],
  'Mod+Down': [Infinity, 0],
  'Mod+Left': [0, -Infinity],
  'Mod+Right': [0, Infinity],
  'Mod+Home': [-Infinity, -Infinity],
  'Mod+End': [Infinity, Infinity],
};

interface Editing {
  /** The `identity` of the cell. */
  readonly cell: string;
  /** What Escape goes back to. */
  readonly before: string;
  /** After typing over a cell, an arrow leaves it. After F2, Enter or a double click, it moves the caret. */
  readonly arrowsLeave: boolean;
}

interface Surroundings {
  readonly sheet: Sheet;
  readonly rootRef: RefObject<HTMLElement | null>;
  /**
   * An editable table has the keyboard in this field at all times, since an input method starts only in one. Between
   * edits it is invisible and has the current cell's text selected, so whatever is typed replaces that.
   */
  readonly fieldRef: RefObject<HTMLTextAreaElement | null>;
  readonly live: boolean;
  readonly page: number;
  open(): void;
  sort(): void;
  resize(pixels: number): void;
  reveal(): void;
}

export interface Keys {
  readonly isEditing: boolean;
  /** For whichever element has the keyboard. */
  readonly listeners: DOMAttributes<HTMLElement>;
  editOrOpen(): void;
  finish(): void;
}

export function useKeys({ sheet, rootRef, fieldRef, live, page, open, sort, resize, reveal }: Surroundings): Keys {
  const { current, corner, area } = sheet;
  const [editing, setEditing] = useState<Editing>();
  const text = sheet.textAt(current);
  const showCell = (): void => {
    if (editing || !fieldRef.current) return;
    if (fieldRef.current.value !== text) fieldRef.current.value = text;
    fieldRef.current.setSelectionRange(0, text.length);
  };
  useLayoutEffect(showCell);
  // Undo can change the cell under a live edit.
  useLayoutEffect(() => {
    if (live && fieldRef.current && fieldRef.current.value !== text) fieldRef.current.value = text;
  }, [fieldRef, live, text]);

  // What was typed for a cell that has gone must not end up in the cell that takes its place.
  const isOrphaned = editing !== undefined && !live && editing.cell !== sheet.identity;
  useLayoutEffect(() => {
    if (!isOrphaned) return;
    workbench.notify(messages.get('table.gone', { text: fieldRef.current?.value ?? '' }), { severity: 'warning' });
    // oxlint-disable-next-line react/set-state-in-effect -- the typed text has to be read from the field first
    setEditing(undefined);
  }, [fieldRef, isOrphaned]);

  const start = (arrowsLeave: boolean): void => {
    if (!editing) {
      setEditing({ cell: sheet.identity, before: text, arrowsLeave });
      // Until something is selected, the current cell is whichever is shown first.
      sheet.select(current, corner);
    }
    reveal();
  };
  const put = (typed: string): void => void (typed !== text && sheet.write([{ ...current, text: typed }]));
  const finish = (typed = fieldRef.current?.value ?? text): void => {
    // A field turns a carriage return into a line feed, which is no change of the user's.
    if (editing && typed !== text.replace(/\r\n?/g, '\n')) put(typed);
    setEditing(undefined);
  };
  const editOrOpen = (): void => {
    if (!sheet.canEdit(current)) return void (sheet.isEmpty || open());
    if (!editing) fieldRef.current?.setSelectionRange(text.length, text.length);
    start(false);
  };
  const isTooLarge = (): boolean => {
    const isOver = (area.bottom - area.top + 1) * (area.right - area.left + 1) > MOST_CELLS;
    if (isOver) workbench.notify(messages.get('table.tooMany', { most: MOST_CELLS }), { severity: 'error' });
    return isOver;
  };
  const clear = (): void => void (sheet.isEmpty || isTooLarge() || sheet.write(pasteInto(area, [['']])));

  const whileEditing = (event: KeyboardEvent, { cell, before, arrowsLeave }: Editing): boolean => {
    const next = stepFrom(current, event, { ...FINISHING, ...(arrowsLeave && ARROWS) });
    if (next) {
      finish();
      sheet.select(next);
    } else if (isKey(event, 'Escape')) finish(before);
    else if (isKey(event, 'F2')) setEditing({ cell, before, arrowsLeave: !arrowsLeave });
    else if (isKey(event, 'Alt+Enter')) fieldRef.current?.ownerDocument.execCommand('insertText', false, '\n');
    else return false;
    return true;
  };
  const betweenEdits = (event: KeyboardEvent): boolean => {
    const steps: Steps = { ...ARROWS, ...JUMPS, PageUp: [-page, 0], PageDown: [page, 0] };
    const [next, extended] = [stepFrom(current, event, steps), stepFrom(corner, event, steps, 'Shift+')];
    if (next) sheet.select(next);
    else if (extended) sheet.select(current, extended);
    else if (isKey(event, 'Mod+A')) sheet.select({ row: 0, column: 0 }, { row: Infinity, column: Infinity });
    else if (isKey(event, 'Enter', 'Shift+Enter', 'F2')) editOrOpen();
    else if (isKey(event, 'Delete', 'Backspace') && fieldRef.current) clear();
    else if (isKey(event, 'Alt+Down')) sort();
    else if (isKey(event, 'Alt+Left', 'Alt+Right')) resize(event.key === 'ArrowLeft' ? -16 : 16);
    else return false;
    return true;
  };
  const copy = (event: Pick<ClipboardEvent, 'preventDefault'> & { clipboardData: DataTransfer | null }): boolean => {
    if (editing) return false;
    event.preventDefault();
    if (sheet.isEmpty || isTooLarge()) return false;
    event.clipboardData?.setData('text/plain', toClipboard(mapArea(area, sheet.textAt)));
    return true;
  };

  // Outside a text field, the event goes to the selected text or to the body, and not to what has the keyboard.
  useEffect(() => {
    const root = rootRef.current!;
    const page = root.ownerDocument;
    const onCopy = (event: globalThis.ClipboardEvent): void => void (root.contains(page.activeElement) && copy(event));
    page.addEventListener('copy', onCopy);
    return () => page.removeEventListener('copy', onCopy);
  });

  const listeners: DOMAttributes<HTMLElement> = {
    onKeyDown: (event) => {
      if (!(editing ? whileEditing(event, editing) : betweenEdits(event))) return;
      event.preventDefault();
      event.stopPropagation();
    },
    onCompositionStart: () => sheet.canEdit(current) && start(true),
    onInput: ({ nativeEvent }) => {
      // Between edits, the field's own undo history is about cells that have been left.
      if (!editing && (nativeEvent as InputEvent).inputType.startsWith('history')) return showCell();
      start(true);
      if (live) put(fieldRef.current!.value);
    },
    // When the user goes to another application, the edit goes on.
    onBlur: ({ target }) => target.ownerDocument.activeElement !== target && finish(),
    onCut: (event) => fieldRef.current && copy(event) && clear(),
    onPaste: (event) => {
      if (editing || !fieldRef.current) return;
      event.preventDefault();
      if (!event.clipboardData.types.includes('text/plain') || isTooLarge()) return;
      sheet.write(pasteInto(area, fromClipboard(event.clipboardData.getData('text/plain'))));
    },
  };
  return { isEditing: editing !== undefined, listeners, editOrOpen, finish };
}

function stepFrom({ row, column }: Place, event: KeyboardEvent, steps: Steps, modifier = ''): Place | undefined {
  const step = Object.entries(steps).find(([key]) => isKey(event, modifier + key))?.[1];
  return step && { row: row + step[0], column: column + step[1] };
}
