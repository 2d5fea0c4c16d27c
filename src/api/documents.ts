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
  /**
   * Who made the change: the `origin` that was passed to `edit`, or `'undo'`, `'redo'`, or `'disk'` when the file was
   * read again.
   */
  readonly origin: unknown;
}

/** A document in the window. The object stays the same, its fields are current, and its methods need no `this`. */
export interface OpenDocument {
  /** A file's absolute path, or a URI such as `untitled:1/Untitled.csv`. Save As and a move change it. */
  readonly path: string;
  /**
   * The text, without a byte-order mark and with `\n` line endings. Reading it after a change copies all of it, so
   * change a large text through `edit`.
   */
  readonly text: string;
  /** The content in an editor with `content="bytes"`. In any other, the text as UTF-8. */
  readonly bytes: Uint8Array;
  readonly dirty: boolean;
  /**
   * True if the document lies in an archive or in the platform, or if its provider cannot write. Changes are then
   * refused with a message.
   */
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

/** What an editor does by itself. */
export interface EditorBehaviour {
  /** Shows the position that `openEditor` asked for. If the editor was not mounted yet, this is called once it is. */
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
  /**
   * The text as an editor would show it, with any unsaved changes. With `stored`, the text that is in the file now.
   * Rejects in a headless run.
   */
  readDocument(path: string, options?: { readonly stored?: boolean }): Promise<string>;
  /**
   * Changes ranges, or the whole text, as an editor would, and opens an editor if none is open. Once the call resolves,
   * the unsaved change survives even if the application is killed. Rejects in a headless run.
   *
   * `basedOn` is the text that `readDocument` gave. If the document has changed since, the edit is not made, and the
   * call rejects with an error named `StaleEditError`.
   */
  editDocument(
    path: string,
    change: string | readonly TextEdit[],
    options?: { readonly basedOn?: string },
  ): Promise<void>;
  /**
   * Call this once you have renamed or moved a file or a folder. Its open documents follow, with their unsaved changes.
   * Rejects if that would replace a document with unsaved changes. Does nothing in a headless run.
   */
  moveDocument(from: string, to: string): Promise<void>;
}

/** Returns a reason not to quit, or nothing to allow the quit. If it returns a promise, the quit waits for that. */
export type QuitListener = () => string | void | Promise<string | void>;
