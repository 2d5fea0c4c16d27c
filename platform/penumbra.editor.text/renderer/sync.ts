import {
  Annotation,
  type EditorState,
  type Extension,
  type Transaction,
  type TransactionSpec,
} from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { DocumentChange, OpenDocument, TextEdit } from 'penumbra-rcp';

const fromDocument = Annotation.define<true>();

export interface Shown {
  readonly view: EditorView;
  dispose(): void;
}

/** Makes a view of a document. Changes cross as ranges in both directions, and the history is the document's. */
export function showDocument(document: OpenDocument, parent: HTMLElement, extensions: Extension): Shown {
  const view: EditorView = new EditorView({
    parent,
    doc: document.text,
    extensions,
    dispatchTransactions: (transactions) => {
      const own = transactions.filter((each) => each.docChanged && !each.annotation(fromDocument));
      for (const transaction of own) document.edit(editsOf(transaction), view);
      // Some CodeMirror commands ignore read-only. A change that the document has refused must not appear in the view.
      if (own.length === 0 || !document.readOnly) view.update(transactions);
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
