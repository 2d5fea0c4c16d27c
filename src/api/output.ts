import type { Disposable, Live } from './events.js';

export type Severity = 'error' | 'warning' | 'info';

/** A lasting fault, shown until its cause is gone. */
export interface Problem {
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
  /** What to do about it. */
  readonly remedy?: string;
  /** The id of the bundle at fault, or its folder's name if it has none. For a user's file, the reporter's id. */
  readonly bundle: string;
  readonly file: string;
  /** Lines and columns count from 1. */
  readonly line: number;
  readonly column: number;
}

/** A problem as a plug-in reports it. `bundle` defaults to the caller, and the position to the file's start. */
export type Finding = Omit<Problem, 'bundle' | 'line' | 'column'> &
  Partial<Pick<Problem, 'bundle' | 'line' | 'column'>>;

export interface Problems extends Live<Problem[]> {
  /** Replaces what the calling bundle reported under `group`. An empty list clears it. */
  set(group: string, findings: readonly Finding[]): void;
  /** The text of the line that a current problem points at. */
  readSourceLine(problem: Problem): Promise<string | undefined>;
}

export interface LogEntry {
  /** Grows by one with each entry. */
  readonly sequence: number;
  /** Milliseconds since the epoch. */
  readonly at: number;
  readonly severity: Severity;
  readonly bundle: string;
  readonly message: string;
  readonly stack?: string;
}

/** Things that happened, oldest first. */
export interface Log extends Live<LogEntry[]> {
  info(message: string): void;
  warn(message: string, error?: unknown): void;
  error(message: string, error?: unknown): void;
  /** Empties the list. The log file is kept. */
  clear(): Promise<void>;
}

export interface MessageConsole {
  /** Writes a line to the output stream; several, if the text has line breaks. */
  println(text: string): void;
  /** The same for the error stream. */
  error(text: string): void;
}

export interface ConsoleLine {
  /** Grows with each line, across all consoles. */
  readonly sequence: number;
  /** Milliseconds since the epoch. */
  readonly at: number;
  readonly console: string;
  readonly stream: 'out' | 'err';
  readonly bundle: string;
  readonly text: string;
}

export interface ConsolePage {
  /** The next lines after the given one, as many as fit in one message. */
  readonly lines: readonly ConsoleLine[];
  /** Whether more lines follow these already. */
  readonly more: boolean;
  /** Lines with a lower sequence number are no longer kept. */
  readonly first: number;
  /** Changes with every `clear`. A reader that sees a new value should read again from 0. */
  readonly epoch: number;
  /** How much was dropped to stay within the limits, since all consoles were last cleared. */
  readonly dropped: { readonly lines: number; readonly characters: number };
  readonly names: readonly string[];
}

export interface Consoles {
  /** The console of this name, which any bundle may write to. `console.log` writes to one named after its bundle. */
  get(name: string): MessageConsole;
  /**
   * Reads the lines that follow the line with this sequence number. For 0, it starts at the oldest line that is kept.
   */
  read(after: number): Promise<ConsolePage>;
  /** Clears one console, or all. */
  clear(name?: string): Promise<void>;
  onChange(listener: () => void): Disposable;
}
