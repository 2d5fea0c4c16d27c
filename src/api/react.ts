/** What a view imports as `penumbra-rcp/react`. Like the rest of the API, each bundle gets its own instance. */
import type { PreferenceValue, Variables } from './bundle.js';
import type { CommandVariables, KeyPress, StructuredSelection } from './commands.js';
import type { EditorBehaviour, OpenDocument } from './documents.js';
import type { Live } from './events.js';
import type { ElementOf, ShapeOf } from './registry.js';

/**
 * Makes `listener` one of the listeners of a point's broadcasts while the component is mounted. With `latest`, it
 * starts with the event that each open broadcaster sent last.
 */
export declare function useBroadcast<Listener>(
  point: string,
  listener: Partial<Listener>,
  options?: { readonly latest?: boolean },
): void;

/** The current value of `problems`, `log`, `jobs`, `platform` or the like; `undefined` until it has been read. */
export declare function useLive<Value>(source: Live<Value>): Value | undefined;

/** The elements contributed to a point. The array is the same one until they change. */
export declare function useConfigurationElements<Point extends string>(
  point: Point,
): readonly ElementOf<ShapeOf<Point>>[];

export declare function usePreference<Value extends PreferenceValue = PreferenceValue>(id: string): Value;

/**
 * The editor's document. The component renders again whenever it changes. With a `path`, this gives any text document:
 * the component waits until the file is read, and a missing file counts as empty. Inside an editor, that document is
 * then saved, undone and closed together with the tab.
 */
export declare function useDocument(path?: string): OpenDocument;

/**
 * The editor's document, without rendering again on each change. This is for an editor that follows `onChange` and
 * edits ranges.
 */
export declare function useEditor(behaviour?: EditorBehaviour): OpenDocument;

/** Gives the tab a title while the component is mounted. `instance` is what `workbench.showView` was given. */
export declare function useView(options?: { readonly title?: string }): { readonly instance?: string };

/** Like `useState`, but the value outlives a reload, a restart and the closing of a view. It is stored as JSON. */
export declare function useViewState<Value>(
  key: string,
  initial: Value | (() => Value),
): [Value, (next: Value | ((current: Value) => Value)) => void];

/** The selection of the most recently active view or editor that publishes a selection. */
export declare function useSelection<Item = unknown>(): StructuredSelection<Item> | undefined;

/**
 * Makes this the selection of the view or editor while the component is mounted. Call it in only one component of a
 * view or editor.
 */
export declare function usePublishSelection(selection: StructuredSelection | undefined): void;

/** Handles a command while the component's view or editor is the active one, ahead of any other handler. */
export declare function useCommand<Item = unknown>(
  id: string,
  run: (variables: CommandVariables<Item> & Variables) => unknown,
  state?: { readonly enabled?: boolean; readonly checked?: boolean },
): void;

/**
 * Whether a keyboard event, React's or the page's, is one of `keys`, such as `Mod+Enter` or `Down`. It knows keyboard
 * layouts, and is false for a press that goes to an input method.
 */
export declare function isKey(
  event: KeyPress | { readonly nativeEvent: KeyPress },
  ...keys: readonly string[]
): boolean;
