/** Problems, marked in the text. */
import { type Diagnostic, forEachDiagnostic, lintGutter, setDiagnostics } from '@codemirror/lint';
import { type ChangeDesc, ChangeSet, type Extension, StateEffect, StateField, type Text } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { clip, wordAtStart } from 'penumbra.widgets.internal';
import type { Problem } from 'penumbra-rcp';
import { offsetOf } from './positions';

/** The Problems view lists the rest. */
export const MOST_MARKS = 1000;
const LONGEST_MARK = 200;

const nowSaved = StateEffect.define();

/** A problem's position is one in the file, so it has to be carried over the changes that are not saved yet. */
const saved = StateField.define<{ readonly text: Text; readonly since: ChangeDesc }>({
  create: ({ doc }) => ({ text: doc, since: ChangeSet.empty(doc.length).desc }),
  update: (value, { effects, docChanged, changes, newDoc }) => {
    if (effects.some((effect) => effect.is(nowSaved))) return { text: newDoc, since: ChangeSet.empty(newDoc.length) };
    return docChanged ? { text: value.text, since: value.since.composeDesc(changes) } : value;
  },
});

export const marks: Extension = [saved, lintGutter()];

export function markProblems(view: EditorView, problems: readonly Problem[], dirty: boolean): void {
  if (!dirty) view.dispatch({ effects: nowSaved.of(null) });
  const { text, since } = view.state.field(saved);
  const diagnostics = problems.slice(0, MOST_MARKS).map((problem): Diagnostic => {
    const { severity, code, message, remedy } = problem;
    const start = offsetOf(text, problem);
    const word = wordAtStart(text.sliceString(start, Math.min(text.lineAt(start).to, start + LONGEST_MARK)));
    const from = since.mapPos(start, 1);
    const to = Math.max(from, since.mapPos(start + word.length, -1));
    return { from, to, severity, source: code, message: clip(remedy ? `${message}\n${remedy}` : message, 2000) };
  });
  showMarks(view, 'problems', diagnostics);
}

/** Replaces the marks of one origin, and leaves those of the other. */
export function showMarks(view: EditorView, origin: 'problems' | 'server', diagnostics: readonly Diagnostic[]): void {
  const markClass = `text-mark-${origin}`;
  const shown: Diagnostic[] = [];
  forEachDiagnostic(view.state, (diagnostic, from, to) => shown.push({ ...diagnostic, from, to }));
  const wanted = [
    ...shown.filter((diagnostic) => diagnostic.markClass !== markClass),
    ...diagnostics.map((diagnostic) => ({ ...diagnostic, markClass })),
  ];
  // Setting them closes the message that the user may be reading.
  if (summaryOf(shown) !== summaryOf(wanted)) view.dispatch(setDiagnostics(view.state, wanted));
}

function summaryOf(diagnostics: readonly Diagnostic[]): string {
  const lines = diagnostics.map(({ from, to, severity, message }) => `${from} ${to} ${severity} ${message}`);
  return [...new Set(lines)].sort().join('\n');
}
