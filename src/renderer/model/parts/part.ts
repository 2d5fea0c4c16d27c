import type { StructuredSelection, TextEdit, TextPosition } from '../../../api';
import type { PartHandler } from '../commands/part-handlers';
import type { DocumentModel } from '../documents/model';

/** The view or editor that a component is drawn in. It is all that the component's hooks see of the model. */
export interface Part {
  /** The id of its panel in the dock. */
  readonly tab: string;
  /** The id that the view or the editor is contributed under. */
  readonly view?: string;
  readonly editor?: string;
  readonly instance?: string;
  readonly state: PartState;
  readonly documents: PartDocuments;
  setTitle(title: string | undefined): void;
  publishSelection(selection: StructuredSelection | undefined): void;
  withdrawSelection(): void;
  /** Returns the function that removes the handler. */
  handle(handler: PartHandler): () => void;
}

/** Values as JSON, by their keys. */
export interface PartState {
  read(key: string): string | undefined;
  write(key: string, json: string | undefined): void;
  subscribe(listener: () => void): () => void;
}

export interface PartDocuments {
  /** Without a path, the editor's own. While a document is read, each call gives the same promise. */
  find(path?: string): DocumentModel | Promise<DocumentModel>;
  /** Keeps it open. Returns the function that lets it go. */
  hold(document: DocumentModel): () => void;
  edit(document: DocumentModel, change: string | readonly TextEdit[], origin?: unknown): void;
  /** Returns the function that unsubscribes. */
  onReveal(listener: (position: TextPosition) => void): () => void;
}
