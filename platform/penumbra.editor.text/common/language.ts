/** What a bundle implements to contribute at `penumbra.editor.text.languages`. */
import type { Extension } from '@codemirror/state';

/** The class of a `<language>`. It runs in the window. */
export interface EditorLanguage {
  /** Is called for each editor. `path` is its file's, and a `CodeField` has none. */
  getExtensions(path?: string): Extension | Promise<Extension>;
}

export interface ServerCommand {
  /** A path, or a name on the PATH. A JavaScript file is run with the application's own Node. */
  readonly program: string;
  readonly args?: readonly string[];
}

/** The class of a `<server>`. It runs on the main side. */
export interface LanguageServer {
  /**
   * The folder of the project that a file belongs to. One server runs for each folder. Return nothing to give the file
   * no server.
   */
  findRoot(path: string): string | undefined | Promise<string | undefined>;
  /**
   * Says how to start the server. If it cannot be started, throw: the user is told the message once. `ended` is aborted
   * when the server has ended.
   */
  getCommand(root: string, ended: AbortSignal): ServerCommand | Promise<ServerCommand>;
}
