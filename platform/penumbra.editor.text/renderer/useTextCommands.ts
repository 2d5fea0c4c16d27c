import { startCompletion } from '@codemirror/autocomplete';
import { toggleComment } from '@codemirror/commands';
import { nextDiagnostic, previousDiagnostic } from '@codemirror/lint';
import { findNext, findPrevious, selectNextOccurrence } from '@codemirror/search';
import { activateHover, type EditorView } from '@codemirror/view';
import { bundle, messages, workbench } from 'penumbra-rcp';
import { useCommand } from 'penumbra-rcp/react';
import { openFind } from './FindBar';
import { moveTo } from './positions';

/** Handles the commands of plugin.xml that need nothing but the view. */
export function useTextCommands(view: EditorView | undefined): void {
  useViewCommand(view, 'find', openFind);
  useViewCommand(view, 'findNext', findNext);
  useViewCommand(view, 'findPrevious', findPrevious);
  useViewCommand(view, 'selectNext', focused(selectNextOccurrence));
  useViewCommand(view, 'goToLine', goToLine);
  useViewCommand(view, 'nextProblem', focused(nextDiagnostic));
  useViewCommand(view, 'previousProblem', focused(previousDiagnostic));
  useViewCommand(view, 'comment', focused(toggleComment));
  useViewCommand(view, 'complete', focused(startCompletion));
  useViewCommand(view, 'explain', focused(explain));
}

type Run = (view: EditorView) => unknown;

function useViewCommand(view: EditorView | undefined, name: string, run: Run): void {
  useCommand(`${bundle.id}.${name}`, () => view && run(view));
}

function focused(run: Run): Run {
  return (view) => {
    view.focus();
    return run(view);
  };
}

function explain(view: EditorView): void {
  activateHover(view, view.state.selection.main.head, 1, {
    until: ({ selection, docChanged }) => !!selection || docChanged,
  });
}

async function goToLine(view: EditorView): Promise<void> {
  const { lines } = view.state.doc;
  const read = (text: string): number[] => /^(\d+)(?::(\d+))?$/.exec(text.trim())?.slice(1).map(Number) ?? [];
  const validate = (text: string): string | undefined => {
    const [line = 0] = read(text);
    return line >= 1 && line <= lines ? undefined : messages.get('goToLine.range', { last: lines });
  };
  const answer = await workbench.prompt(messages.get('goToLine.title'), {
    detail: messages.get('goToLine.detail'),
    ok: messages.get('goToLine.ok'),
    validate,
  });
  if (answer === undefined) return;
  const [line = 1, column = 1] = read(answer);
  moveTo(view, { line, column });
  view.focus();
}
