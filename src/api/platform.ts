import type { Variables } from './bundle.js';
import type { WorkbenchCommands } from './commands.js';
import type { WorkbenchDialogs } from './dialogs.js';
import type { Editors, QuitListener } from './documents.js';
import type { Disposable, Live } from './events.js';
import type { HistoryEntry } from './installs.js';
import type { Severity } from './output.js';

/**
 * - `invalid`: its manifest or archive cannot be read
 * - `unresolved`: a requirement is not met
 * - `resolved`: in the registry, and none of its code has been needed yet
 * - `failed`: its activator could not be loaded or started
 */
export type BundleState =
  'invalid' | 'disabled' | 'unresolved' | 'resolved' | 'starting' | 'active' | 'stopping' | 'failed';

export interface RequirementInfo {
  readonly kind: 'bundle' | 'package' | 'host';
  readonly name: string;
  readonly range: string;
  readonly optional: boolean;
  readonly satisfied: boolean;
  /**
   * The location of the bundle that meets the requirement. If none does, the location of the installed bundle that
   * comes closest.
   */
  readonly provider?: string;
  readonly inCycle: boolean;
}

export interface BundleInfo {
  /** The bundle's folder or archive. Unlike the id, it is unique. */
  readonly location: string;
  readonly id: string;
  readonly name: string;
  readonly version: string;
  readonly state: BundleState;
  /** Why it is not running, or why an earlier version still is. */
  readonly reason?: string;
  /** Part of the platform or the product, and so not removable. */
  readonly builtIn: boolean;
  /** Whether its main-side code has a process of its own. */
  readonly ownProcess?: boolean;
  /** When it became active, in milliseconds since the epoch, and how long that took. */
  readonly started?: { readonly at: number; readonly tookMs: number };
  readonly requires: readonly RequirementInfo[];
  readonly exports: readonly string[];
}

/** A process that runs plug-in code. A headless run does not measure them. */
export interface ProcessInfo {
  readonly kind: 'main' | 'window' | 'own';
  /** For a bundle's own process, the id of that bundle. */
  readonly bundle?: string;
  readonly pid: number;
  readonly memoryBytes?: number;
  /** The processor time that it has used so far. */
  readonly cpuMs?: number;
}

/** Something that will be released when its bundle stops. */
export interface OwnedResource {
  /** Such as `job`, `timer`, `listener`, `module` or `style sheet`. */
  readonly kind: string;
  readonly name: string;
  readonly side: 'main' | 'renderer';
}

/** What a point's schema documents. All of it is plain text. */
export interface SchemaInfo {
  readonly description: string;
  readonly elements: readonly {
    readonly name: string;
    readonly description: string;
    readonly deprecated: boolean;
    readonly hasText: boolean;
    readonly children: readonly string[];
    /** How often each child may occur. Without `max`, there is no limit. */
    readonly occurrences: readonly { readonly name: string; readonly min: number; readonly max?: number }[];
    readonly attributes: readonly {
      readonly name: string;
      /** `string`, `boolean`, `class`, `resource` or `identifier`. */
      readonly type: string;
      readonly required: boolean;
      readonly deprecated: boolean;
      readonly default?: string;
      readonly values?: readonly string[];
      /** For a class, `superclass:interface`. For an identifier, paths such as `point/element/@attribute`. */
      readonly basedOn?: string;
      readonly description: string;
    }[];
  }[];
}

export interface BundleFile {
  /** From the bundle's root, with `/`. */
  readonly path: string;
  /** The file's path in the form that problems use, and that `workbench.openEditor` takes. */
  readonly file: string;
  /** The class or package names that lead to this file, the usual name first. Only code files have any. */
  readonly names: readonly string[];
}

/** What a new bundle can start from. */
export interface TemplateInfo {
  readonly id: string;
  /** What the bundle does once it runs. */
  readonly description: string;
}

/** The installed bundles. */
export interface Platform extends Live<BundleInfo[]> {
  /** The plug-ins folders. Bundles are installed into the first. */
  readonly folders: readonly string[];
  getOwned(location: string): Promise<OwnedResource[]>;
  getSchema(point: string): Promise<SchemaInfo | undefined>;
  /** The files of a bundle as they are now, by path, without `node_modules` and what tools leave behind. */
  getFiles(location: string): Promise<BundleFile[]>;
  getTemplates(): Promise<TemplateInfo[]>;
  /** Writes a new bundle into the first plug-ins folder. Gives its location once it is installed. */
  create(id: string, template: string): Promise<string>;
  /** The choice is stored by bundle id, so it survives a restart and an update. */
  setEnabled(location: string, enabled: boolean): Promise<void>;
  /** Overrules the manifest's `Penumbra-Process`, and restarts the bundle. The choice is stored by bundle id. */
  setOwnProcess(location: string, own: boolean): Promise<void>;
  getProcesses(): Promise<ProcessInfo[]>;
  /** Ends a bundle's own process, whatever it is doing. The bundle starts again. */
  endProcess(location: string): Promise<void>;
  reload(location: string): Promise<void>;
  /** Takes a bundle out of its plug-ins folder, whatever depends on it. With a window, it goes to the trash. */
  remove(location: string): Promise<void>;
  /** The names of the bundles that would stop working if this one were removed. */
  getDependents(location: string): Promise<string[]>;
  /** The transactions on the plug-ins folders, newest first. `onChange` tells of each new one. */
  getHistory(): Promise<HistoryEntry[]>;
  /** Undoes the entry of the history with this id. Rejects with a sentence for the user if something would break. */
  revert(entry: string): Promise<void>;
  /**
   * The listener is asked when the user quits, and the user can always overrule it. It is not asked when a signal ends
   * the application, and therefore never in a headless run.
   */
  onQuit(listener: QuitListener): Disposable;
}

export interface NotificationOptions {
  readonly severity?: Severity;
  /** Each button runs an action handler. */
  readonly buttons?: readonly { readonly label: string; readonly action: string; readonly variables?: Variables }[];
  /**
   * The notification is withdrawn when this signal aborts. It is also withdrawn when a bundle stops whose handler one
   * of the buttons would run.
   */
  readonly signal?: AbortSignal;
}

/** The window. In a headless run `notify` prints to standard error, and the rest does nothing unless it says so. */
export interface Workbench extends WorkbenchCommands, WorkbenchDialogs, Editors {
  notify(message: string, options?: NotificationOptions): void;
  /**
   * Resolves once the view is mounted and its effects have run. Each `instance` name gives the view a further tab, with
   * state of its own. With `focus: false`, the keyboard focus stays where it is.
   */
  showView(id: string, options?: { readonly instance?: string; readonly focus?: boolean }): Promise<void>;
  showPerspective(id: string): Promise<void>;
  /**
   * Shows a file or folder in the system's file manager. A plug-ins folder is opened. Anything else is selected in its
   * parent folder.
   */
  reveal(path: string): Promise<void>;
  /** Asks the user for a file. Gives its path, or nothing if they cancel. */
  chooseFile(title: string, extensions?: readonly string[]): Promise<string | undefined>;
  /** Asks the user where to save `text`, and saves it. Gives the path, or nothing if they cancel. */
  saveText(suggestedName: string, text: string): Promise<string | undefined>;
}
