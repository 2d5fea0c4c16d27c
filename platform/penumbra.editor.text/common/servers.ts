/** What the window asks of the main side, which runs the language servers. */

/** A language, as both sides can find it in the registry. */
export interface LanguageKey {
  readonly contributor: string;
  readonly id: string;
}

export interface Project {
  /** The project's folder. Empty for a file that belongs to none: all such files share one server. */
  readonly root: string;
  readonly rootUri?: string;
}

export interface ServerRunner {
  /** Nothing if the file gets no server. */
  findProject(language: LanguageKey, path: string): Promise<Project | undefined>;
  /** Gives the server's number. Rejects, with a sentence for the user, if it cannot be started. */
  start(language: LanguageKey, root: string): Promise<number>;
  send(server: number, message: string): void;
  /** Waits for the next messages. Gives nothing once the server has ended. */
  receive(server: number): Promise<string[] | undefined>;
  stop(server: number): void;
}
