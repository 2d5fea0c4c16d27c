/** Dialogs, commands and context keys on their way from any host to the window, as plain data. */
import type { ContextValue, Variables, Workbench, WorkbenchCommands } from '../api';

export interface Choice {
  readonly label: string;
  readonly detail?: string;
}

export interface Question<Id extends string = string> {
  readonly message: string;
  readonly detail?: string;
  /** From left to right. The last one is the primary. */
  readonly buttons: readonly { readonly id: Id; readonly label: string }[];
  /** The button that has the focus, if not the primary. */
  readonly focus?: Id;
}

export interface TextRequest {
  readonly message: string;
  readonly detail?: string;
  readonly value: string;
  readonly ok: string;
  /** Why `value` was refused. */
  readonly error?: string;
}

/** The answers are the button's id, the text, the choice's index, and whatever the component gives. */
export type BundleDialog =
  | ({ readonly kind: 'question' } & Question)
  | ({ readonly kind: 'text' } & TextRequest)
  | { readonly kind: 'pick'; readonly title: string; readonly choices: readonly Choice[] }
  | { readonly kind: 'class'; readonly title: string; readonly className: string; readonly input: unknown };

/** What is made for `run` ends with it. */
export interface Interaction {
  /** Gives nothing if the dialog is cancelled. */
  openDialog(run: number, dialog: BundleDialog): Promise<unknown>;
  executeCommand(id: string, variables: Variables): Promise<void>;
  setContextKey(run: number, key: string, value: ContextValue | undefined): Promise<void>;
}

/** What a host builds a bundle's `workbench` on. */
export type WorkbenchLink = Interaction &
  Omit<Workbench, keyof WorkbenchCommands | 'confirm' | 'prompt' | 'pick' | 'showDialog'>;
