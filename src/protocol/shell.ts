/** What the workbench and Electron's main process ask of each other. */
import type { Editors, NotificationOptions, Workbench } from '../api';
import {
  anyOf,
  type Guard,
  type Guards,
  isBoolean,
  isString,
  listOf,
  oneOf,
  optional,
  shaped,
  tableOf,
} from '../util/guards';
import { documentGuards, type DocumentServices } from './documents';
import type { Interaction } from './interaction';
import { isWorkspace, type ViewStates, type Workspace } from './layout';
import type { Allowance } from './policy';
import { type WindowEvents, windowGuards, type WindowServices } from './windows';

export type Theme = 'system' | 'light' | 'dark';

/** The key that the user gave a command, by its id. `null` is for one that they left without a key. */
export type UserKeys = Readonly<Record<string, string | null>>;

export const isUserKeys: Guard = tableOf(anyOf(isString, oneOf(null)));

/** The ids of the views and editors that may have hung the last page. */
export interface HangSuspects {
  /** These are not drawn until the user asks. */
  readonly held: readonly string[];
  /** The views among these lose their tabs, too. */
  readonly closed: readonly string[];
}

/** What a page starts from. */
export interface Session {
  readonly product: { readonly name: string; readonly about: string; readonly perspective?: string };
  /** The versions of what the product runs on, by name. */
  readonly versions: Readonly<Record<string, string>>;
  readonly workspace: Workspace;
  readonly keys: UserKeys;
  readonly viewStates: ViewStates;
  readonly hangSuspects: HangSuspects;
}

/** A command in the native menu. */
export interface MenuEntry {
  readonly id: string;
  readonly label: string;
  /** The ids of the menu and its submenus, with slashes between them. An id is the menu's English name. */
  readonly menu: string;
  /** Entries of one section stay together, between separators. */
  readonly section: string;
  readonly key?: string;
  readonly enabled?: boolean;
  readonly checked?: boolean;
  /** Whether it is one of several choices, and not a toggle. */
  readonly isChoice?: boolean;
}

/** Menu entries that Electron carries out, keys included, even while the page hangs. Each id is one of its roles. */
export const NATIVE_ENTRIES = [
  { id: 'quit', label: 'Quit', menu: 'File', section: 'quit', key: 'Mod+Q' },
  { id: 'undo', label: 'Undo', menu: 'Edit', section: 'history', key: 'Mod+Z' },
  { id: 'redo', label: 'Redo', menu: 'Edit', section: 'history', key: 'Mod+Shift+Z' },
  { id: 'cut', label: 'Cut', menu: 'Edit', section: 'clipboard', key: 'Mod+X' },
  { id: 'copy', label: 'Copy', menu: 'Edit', section: 'clipboard', key: 'Mod+C' },
  { id: 'paste', label: 'Paste', menu: 'Edit', section: 'clipboard', key: 'Mod+V' },
  { id: 'selectAll', label: 'Select All', menu: 'Edit', section: 'clipboard', key: 'Mod+A' },
  { id: 'zoomIn', label: 'Zoom In', menu: 'View', section: 'zoom', key: 'Mod+=' },
  { id: 'zoomOut', label: 'Zoom Out', menu: 'View', section: 'zoom', key: 'Mod+-' },
  { id: 'resetZoom', label: 'Actual Size', menu: 'View', section: 'zoom', key: 'Mod+0' },
  { id: 'togglefullscreen', label: 'Full Screen', menu: 'View', section: 'zoom', key: 'F11' },
  { id: 'reload', label: 'Reload Window', menu: 'Window', section: 'page', key: 'Mod+Shift+F5' },
  { id: 'toggleDevTools', label: 'Developer Tools', menu: 'Help', section: 'tools', key: 'F12' },
] as const satisfies readonly MenuEntry[];

export type NativeId = (typeof NATIVE_ENTRIES)[number]['id'];

/** A folder or archive that can be installed. */
export interface Candidate {
  readonly path: string;
  readonly name: string;
  readonly version: string;
  /** The version that is in use now. */
  readonly replaces?: string;
  readonly allowances: readonly Allowance[];
}

/** What installing some files together would do. */
export interface Examination {
  readonly candidates: readonly Candidate[];
  /** A sentence for each plug-in that would not work afterwards. With any, the candidates cannot be installed. */
  readonly obstacles: readonly string[];
  /** A sentence for each file that is no candidate. */
  readonly unusable: readonly string[];
}

/** The native side, in the main process. */
export interface Desktop extends DocumentServices, WindowServices {
  reveal(path: string): Promise<void>;
  chooseFile(title: string, extensions?: readonly string[]): Promise<string | undefined>;
  chooseFiles(title: string, extensions?: readonly string[]): Promise<string[]>;
  /** `suggestion` is a whole path, or only a name. */
  chooseSavePath(suggestion: string): Promise<string | undefined>;
  chooseFolder(title: string): Promise<string | undefined>;
  saveText(suggestedName: string, text: string): Promise<string | undefined>;
  readSession(): Promise<Session>;
  /** Says which view or editor the page is at work for; none, once it is done. */
  noteBusy(id: string | undefined): Promise<void>;
  saveWorkspace(workspace: Workspace): Promise<void>;
  saveViewState(tab: string, key: string, json: string | undefined): Promise<void>;
  dropViewState(tab: string): Promise<void>;
  saveKeys(keys: UserKeys): Promise<void>;
  /** An entry with the id of a native command takes that one's place. */
  setMenu(entries: readonly MenuEntry[]): Promise<void>;
  runNative(id: NativeId): Promise<void>;
  /** Sets the colours of the menu, the window's frame and the system's dialogs. */
  setTheme(theme: Theme): Promise<void>;
  /** Reads, resolves and compiles bundles without running any of them. */
  examine(paths: readonly string[]): Promise<Examination>;
  /** Installs bundles into the first plug-ins folder, in one transaction. */
  install(paths: readonly string[]): Promise<void>;
}

const isMenuEntry = shaped({
  id: isString,
  label: isString,
  menu: isString,
  section: isString,
  key: optional(isString),
  enabled: optional(isBoolean),
  checked: optional(isBoolean),
  isChoice: optional(isBoolean),
});

export const desktopGuards: Guards<Desktop> = {
  ...documentGuards,
  ...windowGuards,
  reveal: [isString],
  chooseFile: [isString, optional(listOf(isString))],
  chooseFiles: [isString, optional(listOf(isString))],
  chooseSavePath: [isString],
  chooseFolder: [isString],
  saveText: [isString, isString],
  readSession: [],
  noteBusy: [optional(isString)],
  saveWorkspace: [isWorkspace],
  saveViewState: [isString, isString, optional(isString)],
  dropViewState: [isString],
  saveKeys: [isUserKeys],
  setMenu: [listOf(isMenuEntry)],
  runNative: [oneOf(...NATIVE_ENTRIES.map(({ id }) => id))],
  setTheme: [oneOf('system', 'light', 'dark')],
  examine: [listOf(isString)],
  install: [listOf(isString)],
};

/** The workbench, in the window. */
export interface Shell extends Editors, Interaction, WindowEvents {
  notify(bundle: string, message: string, options?: NotificationOptions): void;
  showView: Workbench['showView'];
  /** Opens what the user asked for from outside, and tells them of what cannot be opened. */
  openFiles(paths: readonly string[]): Promise<void>;
  /** A watched file may have changed. */
  checkDocument(path: string): Promise<void>;
  showPerspective(id: string): void;
  runCommand(id: string): void;
}
