/** How forms get at their document. */
import { baseName } from 'penumbra.widgets.internal';
import { type OpenDocument, type Problem, problems, workbench } from 'penumbra-rcp';
import { useLive } from 'penumbra-rcp/react';
import { createContext } from 'react';
import type { Span } from '../../common/text/splice';

export const ReadOnly = createContext(false);

/** Takes the whole text after a change. */
export type Write = (text: string) => void;

/**
 * Returns a function that writes a changed version of the present text. If the document changes before that call, as it
 * can while a dialog is open, nothing is written.
 */
export function writerOf(document: OpenDocument): Write {
  const before = document.text;
  return (text) => {
    if (document.text === before) return text === before ? undefined : document.setText(text);
    workbench.notify(`${baseName(document.path)} has changed in the meantime. Please try again.`, {
      severity: 'warning',
    });
  };
}

/** Gives the problems in a part of a document. They are found on saving, so an unsaved text has none. */
export function useProblemsIn(document: OpenDocument): (span: Span) => Problem[] {
  const found = (useLive(problems) ?? []).filter(({ file }) => file === document.path && !document.dirty);
  const lines = found.length > 0 ? [0, ...Array.from(document.text.matchAll(/\n/g), ({ index }) => index + 1)] : [];
  return ({ start, end }) =>
    found.filter(({ line, column }) => {
      const offset = (lines[line - 1] ?? Infinity) + column - 1;
      return start <= offset && offset < end;
    });
}
