import { createContext } from 'react';
import type { TextEdit, TextPosition } from '../../api';
import type { DocumentModel } from '../workbench/documents/model';

/** The view or editor that a component is drawn in. */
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

export const PartContext = createContext<Part | undefined>(undefined);
