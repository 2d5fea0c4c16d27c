import type { Variables } from './bundle.js';

/** What the user has selected in a view or an editor. */
export interface StructuredSelection<Item = unknown> {
  /** What the items are, such as `file` or `row`. */
  readonly kind: string;
  /**
   * Plain data, since a handler may be in another process. A condition can test a property that all the items share.
   */
  readonly items: readonly Item[];
}

/** What a command passes to its handler, beside the variables of the menu item. */
export type CommandVariables<Item = unknown> = {
  /** The selection of the active view or editor. */
  readonly selection?: StructuredSelection<Item>;
  /** The document of the active editor. A document that is not a file has no path. */
  readonly document?: { readonly uri: string; readonly name: string; readonly dirty: boolean; readonly path?: string };
};

export type ContextValue = string | number | boolean;

/** The part of `workbench` that concerns commands. In a headless run both methods do nothing. */
export interface WorkbenchCommands {
  /** Runs a command as its menu item would. Rejects if it is unknown or disabled, or if its handler fails. */
  runCommand(id: string, variables?: Variables): Promise<void>;
  /** Sets a value for conditions and labels, until the bundle stops. The key begins with the bundle's id and a dot. */
  setContext(key: string, value: ContextValue | undefined): void;
}

/** The part of a keyboard event that decides which key it is. */
export interface KeyPress {
  readonly key: string;
  readonly code: string;
  readonly ctrlKey: boolean;
  readonly altKey: boolean;
  readonly shiftKey: boolean;
  readonly metaKey: boolean;
  readonly isComposing?: boolean;
  readonly keyCode?: number;
  getModifierState?(modifier: 'AltGraph'): boolean;
}
