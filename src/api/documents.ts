import type { Disposable } from './events.js';

/** Replaces the characters from `from` up to `to`, which count UTF-16 code units from 0. */
export interface TextEdit {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

export interface DocumentChange {
  /** In ascending order, with positions in the text as it was before them all. */
  readonly edits: readonly TextEdit[];
  /** What the caller of `edit` gave, `'undo'`, `'redo'`, or `'disk'` when the file was read again. */
  readonly origin: unknown;
}

/** A document in the window. The object stays the same, its fields are current, and its methods need no `this`. */
export interface OpenDocument {
  /** A file's absolute path, or a URI such as `untitled:1/Untitled.csv`. Save As and a move change it. */
  readonly path: string;
  /** It has no byte-order mark, and its lines end in `\n`. Reading it after a change copies it, so edit by ranges. */
  readonly text: string;
  /** The content in an editor with `content="bytes"`. In any other, the text as UTF-8. */
  readonly bytes: Uint8Array;
  readonly dirty: boolean;
  /** It lies in an archive or in the platform, or its provider cannot write. Changes are refused with a message. */
  readonly readOnly: boolean;
  setText(text: string): void;
  setBytes(bytes: Uint8Array): void;
  /**
   * Changes ranges that do not overlap, given by their positions before the change. All changes of one event are one
   * step to undo, and so is a run of typing.
   */
  edit(edits: readonly TextEdit[], origin?: unknown): void;
  /** Is called at once for each change of the text, whoever made it. */
  onChange(listener: (change: DocumentChange) => void): Disposable;
}

/** Lines and columns count from 1. */
export interface TextPosition {
  readonly line: number;
  readonly column: number;
}

export interface OpenEditorOptions extends Partial<TextPosition> {
  /** The id of an editor, in place of the file's default. */
  readonly editor?: string;
}

export interface EditDocumentOptions {
  /** What `readDocument` gave. If the text is another by now, nothing changes, and the call rejects with a `StaleEditError`. */
  readonly basedOn?: string;
}

/** What an editor does by itself. */
export interface EditorBehaviour {
  /** Shows the place that `openEditor` asked for. A request that came before the editor did is delivered on mounting. */
  reveal?(position: TextPosition): void;
}

/** The class of a `<provider>` at `penumbra.workbench.documents`. It may be in any process. */
export interface DocumentProvider {
  read(uri: string): string | Uint8Array | Promise<string | Uint8Array>;
  /** Gets the kind of content that `read` gave. Without this method, the documents are read-only. */
  write?(uri: string, content: string | Uint8Array): void | Promise<void>;
}

/** The part of `workbench` that deals with documents. A path may also be a URI that a provider serves. */
export interface Editors {
  /** Opens an editor, or brings it to the front. Rejects with the reason if the file cannot be shown. */
  openEditor(path: string, options?: OpenEditorOptions): Promise<void>;
  /** The text as an editor would show it, with any unsaved changes, or with `stored` as its file has it now. Headless, rejects. */
  readDocument(path: string, options?: { readonly stored?: boolean }): Promise<string>;
  /**
   * Changes ranges, or the whole text, as an editor would, and opens one if there is none. Once it resolves, the
   * unsaved change outlives even a kill. Headless, rejects.
   */
  editDocument(path: string, change: string | readonly TextEdit[], options?: EditDocumentOptions): Promise<void>;
  /**
   * Call this once you have renamed or moved a file or a folder. The documents in it follow, with their unsaved changes.
   * Rejects if that would replace a document with unsaved changes. Headless, does nothing.
   */
  moveDocument(from: string, to: string): Promise<void>;
}

/** Gives a reason to stop the quit, or nothing to let it go on. The quit waits for a promise. */
export type QuitListener = () => string | void | Promise<string | void>;
