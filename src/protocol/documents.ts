/** The window holds the open documents. These are the things that it asks the main process to do for them. */
import type { TextEdit } from '../api';
import { type Guard, type Guards, isBoolean, isString, listOf, oneOf, optional, shaped } from '../util/guards';
import { isTextEdit } from '../util/text-buffer';

export const UNTITLED = 'untitled';

/** What an editor works on. Bytes travel and are edited as a text with one character for each. */
export type Content = 'text' | 'bytes';

/** How a text is spelled in its file. */
export interface Form {
  /** An id in `ENCODINGS` or a name that a file declares. Or `mixed`, for UTF-8 with stray bytes, or `bytes`. */
  readonly encoding: string;
  /** The encoding is only a guess, so the text may be wrong. Only its bytes are sure to be right. */
  readonly guessed?: boolean;
  readonly bom: boolean;
  readonly newline: '\n' | '\r\n' | '\r';
}

export interface Location {
  /** Absolute, if it is a file's. */
  readonly path: string;
  /** The same for all the paths that lead to one name in one folder, whatever symbolic links they go through. */
  readonly identity: string;
  /** Only a file with several hard links has this. It is the same for all of them. */
  readonly inode?: string;
}

/** A text, and the version of the file that it stems from. */
export interface Revision {
  readonly text: string;
  readonly form: Form;
  /** A hash of the file's bytes. Absent where there is no file. */
  readonly stamp?: string;
}

export interface Stored extends Revision {
  readonly readOnly: boolean;
}

/** Unsaved work. */
export interface Draft extends Revision {
  readonly path: string;
  /** The user has changed nothing. The text is kept only because its file was deleted. */
  readonly untouched?: boolean;
}

export interface StoreOptions {
  /** Writes even if the file is not the version that the text stems from. */
  readonly overwrite: boolean;
  /** The file that the text stems from. Its unchanged lines keep their bytes. Absent to convert the whole text. */
  readonly readFrom?: string;
  /** Even the unchanged lines get the form's line ending. */
  readonly newEndings?: boolean;
}

export interface DocumentServices {
  locateDocument(path: string): Promise<Location>;
  /**
   * A missing file is empty. Rejects for what is too large, or is binary where text is wanted.
   * An `encoding` is the user's choice, and is remembered for the file.
   */
  loadDocument(path: string, content: Content, encoding?: string): Promise<Stored>;
  /**
   * Gives the file's new stamp and form. If the file's stamp has changed in the meantime, it gives nothing and leaves
   * the file alone.
   */
  storeDocument(path: string, revision: Revision, options: StoreOptions): Promise<Omit<Revision, 'text'> | undefined>;
  /** Replaces the list of files whose changes the window is told of. */
  watchDocuments(paths: readonly string[]): Promise<void>;

  readDrafts(): Promise<Draft[]>;
  keepDraft(draft: Draft): Promise<void>;
  /** A draft that is no longer `dirty` is not recovered, but can be amended further. */
  amendDraft(path: string, edits: readonly TextEdit[], dirty: boolean): Promise<void>;
  dropDraft(path: string): Promise<void>;
  /** Resolves once all that was sent before is on the disk, and rejects if it cannot be. */
  flushDrafts(): Promise<void>;
}

/** The scheme of a URI. A path has none, even one that starts with a drive letter. */
export function schemeOf(path: string): string | undefined {
  return /^([a-z][a-z\d+.-]+):/i.exec(path)?.[1]?.toLowerCase();
}

export function baseName(path: string): string {
  const scheme = schemeOf(path);
  const rest = scheme ? path.slice(scheme.length + 1) : path;
  return rest.split(path.startsWith('/') ? '/' : /[/\\]/).findLast(Boolean) ?? path;
}

const revision = {
  text: isString,
  form: shaped({
    encoding: isString,
    guessed: optional(isBoolean),
    bom: isBoolean,
    newline: oneOf('\n', '\r\n', '\r'),
  }),
  stamp: optional(isString),
};

export const isDraft: Guard = shaped({ path: isString, untouched: optional(isBoolean), ...revision });

export const documentGuards: Guards<DocumentServices> = {
  locateDocument: [isString],
  loadDocument: [isString, oneOf('text', 'bytes'), optional(isString)],
  storeDocument: [
    isString,
    shaped(revision),
    shaped({ overwrite: isBoolean, readFrom: optional(isString), newEndings: optional(isBoolean) }),
  ],
  watchDocuments: [listOf(isString)],
  readDrafts: [],
  keepDraft: [isDraft],
  amendDraft: [isString, listOf(isTextEdit), isBoolean],
  dropDraft: [isString],
  flushDrafts: [],
};
