export interface ConfirmOptions {
  readonly detail?: string;
  /** The labels of the two buttons, if not OK and Cancel. */
  readonly ok?: string;
  readonly cancel?: string;
  /** Puts the focus on the cancelling button, so that a stray Enter does no harm. */
  readonly destructive?: boolean;
}

export interface PromptOptions {
  readonly detail?: string;
  /** What the field holds at first. */
  readonly value?: string;
  readonly ok?: string;
  /** Says what is wrong with the text, if anything. The user is then asked again. */
  validate?(text: string): string | undefined | Promise<string | undefined>;
}

export type PickItem = string | { readonly label: string; readonly detail?: string };

/** The props of the component that `workbench.showDialog` shows. */
export interface DialogProps<Input = undefined, Result = unknown> {
  readonly input: Input;
  close(result?: Result): void;
}

/**
 * The part of `workbench` that asks the user. A dialog counts as cancelled in a headless run, and when its bundle stops
 * or the window is reloaded. Cancelling gives `false`, an empty list, or nothing.
 */
export interface WorkbenchDialogs {
  confirm(message: string, options?: ConfirmOptions): Promise<boolean>;
  prompt(message: string, options?: PromptOptions): Promise<string | undefined>;
  /** Gives the very item that the user picks. */
  pick<Item extends PickItem>(title: string, items: readonly Item[]): Promise<Item | undefined>;
  chooseFiles(title: string, extensions?: readonly string[]): Promise<string[]>;
  chooseFolder(title: string): Promise<string | undefined>;
  /** Asks where to save a file, and writes nothing. `suggestion` is a name or a whole path. */
  chooseSavePath(suggestion: string): Promise<string | undefined>;
  /** Shows a React component from the bundle's `renderer/` in a modal dialog, and gives what it passes to `close`. */
  showDialog<Result = unknown>(title: string, className: string, input?: unknown): Promise<Result | undefined>;
}
