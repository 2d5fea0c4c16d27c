import { Annotation, EditorState, type Extension, type Transaction, type TransactionSpec } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { DocumentChange, OpenDocument, TextEdit } from 'penumbra-rcp';

const fromDocument = Annotation.define<true>();

/** A position means the same here and in the document only if nothing but `\n` ends a line. */
const sameLines: Extension = [
  EditorState.lineSeparator.of('\n'),
  EditorView.clipboardInputFilter.of((text) => text.replace(/\r\n?/g, '\n')),
];

export interface Shown {
  readonly view: EditorView;
  dispose(): void;
}

/** Makes a view of a document. Changes cross as ranges in both directions, and the history is the document's. */
export function showDocument(document: OpenDocument, parent: HTMLElement, extensions: Extension): Shown {
  const view: EditorView = new EditorView({
    parent,
    doc: document.text,
    extensions: [sameLines, extensions],
    dispatchTransactions: (transactions) => {
      for (const transaction of transactions) {
        if (transaction.docChanged && !transaction.annotation(fromDocument)) document.edit(editsOf(transaction), view);
      }
      view.update(transactions);
    },
  });
  const listener = document.onChange((change) => change.origin !== view && view.dispatch(follow(view.state, change)));
  return {
    view,
    dispose: () => {
      void listener.dispose();
      view.destroy();
    },
  };
}

function editsOf({ changes }: Transaction): TextEdit[] {
  const edits: TextEdit[] = [];
  changes.iterChanges((from, to, _newFrom, _newTo, text) => edits.push({ from, to, insert: text.toString() }));
  return edits;
}

/** Undo and Redo take the cursor to what they changed. Any other change leaves it where it is in the text. */
function follow(state: EditorState, { edits, origin }: DocumentChange): TransactionSpec {
  const changes = state.changes(edits);
  const last = origin === 'undo' || origin === 'redo' ? edits.at(-1) : undefined;
  return {
    changes,
    annotations: fromDocument.of(true),
    filter: false,
    ...(last && { selection: { anchor: changes.mapPos(last.to, 1) }, scrollIntoView: true }),
  };
}
