/** What the two halves of the platform say to each other. In the main process the same calls are made directly. */
import type {
  BundleInfo,
  ConsoleLine,
  ConsolePage,
  JobInfo,
  JobPriority,
  LogEntry,
  OwnedResource,
  PreferenceValue,
  Problem,
  SchemaInfo,
  Severity,
  Variables,
} from '../api';
import type { Contribution, ElementData } from './contribution';
import type { ErrorData } from '../util/errors';

export type Side = 'main' | 'renderer';

/** The scheme and host that the window's page and the bundles' files are served from. */
export const ORIGIN = 'penumbra://app';

/**
 * Where the bundles' compiled code is served from. Chromium keeps every script of a scheme that has a code cache alive
 * for as long as the page, so this scheme has none.
 */
export const CODE_ORIGIN = 'penumbra-code://app';

/** The bundle whose API the workbench uses. */
export const WORKBENCH = 'penumbra.workbench';

/** The one message on Electron's own IPC. It hands over the port that carries all the others. */
export const CONNECT = 'penumbra:connect';

/** A resolved bundle. `run` is new each time the bundle is loaded again, so nothing stale can reach its successor. */
export interface BundleRecord {
  readonly run: number;
  readonly id: string;
  readonly version: string;
  readonly contribution: Contribution;
}

/** A class by its name, which may have the `bundle/class` form, or an imported package. */
export type CodeRequest = { readonly className: string } | { readonly packageName: string };

export interface ModuleAddress {
  readonly run: number;
  readonly module: string;
}

/** A compiled file with all that it imports from its own bundle. */
export interface Unit {
  readonly run: number;
  readonly script: string;
  /** Where each imported package is, or why it is not available. */
  readonly packages: Readonly<Record<string, ModuleAddress | string>>;
}

/** What must be defined before `entry` is evaluated. Every bundle involved has been started. */
export interface LoadPlan {
  readonly entry: ModuleAddress;
  readonly exportName?: string;
  readonly units: readonly Unit[];
}

/** An element with what is needed to make a handle for it in either process. */
export interface ElementRef {
  readonly run: number;
  readonly contributor: string;
  readonly file: string;
  readonly data: ElementData;
}

export interface CreateRequest {
  readonly element: ElementRef;
  readonly attribute?: string;
}

/** An object that stays in the process that made it. */
export interface ObjectRef {
  readonly name: string;
  readonly methods: readonly string[];
}

/** A mounted view that follows a broadcast. */
export interface Subscription {
  readonly id: string;
  readonly run: number;
  readonly bundle: string;
  readonly point: string;
  readonly latest: boolean;
}

export interface ListenRequest {
  readonly target: CreateRequest | Subscription;
  readonly point: string;
  readonly source: unknown;
  readonly timeoutMs: number;
}

/** A job queues as if it had come this many milliseconds later, so a low priority is overtaken but never starved. */
export const PRIORITY_DELAYS: Readonly<Record<JobPriority, number>> = {
  interactive: 0,
  short: 50,
  long: 100,
  build: 500,
  decorate: 1000,
};

export interface JobTicket extends JobInfo {
  readonly priority: JobPriority;
  readonly rule: readonly string[];
}

export type ConsoleWrite = Pick<ConsoleLine, 'console' | 'stream' | 'bundle' | 'text'>;

export type Topic = 'bundles' | 'consoles' | 'jobs' | 'log' | 'problems';

export type StoredPreferences = Readonly<Record<string, PreferenceValue>>;

/** The window's copy of the registry is brought up to date with this. */
export interface RegistryUpdate {
  readonly changed: readonly BundleRecord[];
  readonly removed: readonly number[];
  /** The bundles leave because the application quits. Plug-ins are not told, or they would take it for a removal. */
  readonly quitting?: boolean;
}

/** The first message that a page gets. */
export interface Greeting {
  readonly bundles: readonly BundleRecord[];
  readonly preferences: StoredPreferences;
  readonly folders: readonly string[];
}

/** The state that exists once, in the main process. */
export interface KernelServices {
  /** Gives nothing for a class of the other process. One in common/ is the main process's, unless `orCommon`. */
  plan(run: number, request: CodeRequest, orCommon?: boolean): Promise<LoadPlan | undefined>;
  readText(run: number, path: string): Promise<string>;
  getPath(run: number, path: string): Promise<string>;
  getDataFolder(run: number): Promise<string>;
  runAction(id: string, variables: Variables): Promise<unknown>;

  /** Without a bundle, the stack decides who is blamed. */
  writeLog(severity: Severity, bundle: string | undefined, message: string, error?: ErrorData): Promise<void>;
  readLog(): Promise<LogEntry[]>;
  clearLog(): Promise<void>;
  writeConsole(lines: readonly ConsoleWrite[]): Promise<void>;
  readConsole(after: number): Promise<ConsolePage>;
  clearConsole(name?: string): Promise<void>;
  setProblems(run: number, group: string, problems: readonly Problem[]): Promise<void>;
  readProblems(): Promise<Problem[]>;
  readSourceLine(file: string, line: number): Promise<string | undefined>;
  setPreference(id: string, value: PreferenceValue | undefined): Promise<void>;

  /** Adds a job or updates it. */
  postJob(ticket: JobTicket): Promise<void>;
  /** Resolves when a waiting job may run, or has been withdrawn. */
  awaitTurn(id: string): Promise<void>;
  withdrawJob(id: string): Promise<void>;
  readJobs(): Promise<JobInfo[]>;
  cancelJob(id: string): Promise<void>;
  cancelFamily(family: string): Promise<void>;
  joinFamily(family: string): Promise<void>;

  readBundles(): Promise<BundleInfo[]>;
  getOwned(location: string): Promise<OwnedResource[]>;
  getSchema(point: string): Promise<SchemaInfo | undefined>;
  setEnabled(location: string, enabled: boolean): Promise<void>;
  reload(location: string): Promise<void>;
  remove(location: string): Promise<void>;
}

/** What each half does for the other. */
export interface HostServices {
  create(request: CreateRequest): Promise<ObjectRef>;
  listen(request: ListenRequest): Promise<ObjectRef>;
  release(name: string): void;
  subscribe(subscription: Subscription): void;
  unsubscribe(id: string): void;
}

/** How the kernel directs the window's half. */
export interface WindowServices {
  greet(greeting: Greeting): void;
  updateRegistry(update: RegistryUpdate): void;
  updatePreferences(stored: StoredPreferences): void;
  announce(topic: Topic): void;
  cancelJob(id: string): void;
  /** Delivers what is queued for a bundle's listeners, and terminates them. */
  retire(run: number): Promise<void>;
  /** Releases everything that a bundle owns in the window. */
  release(run: number): Promise<void>;
  getOwned(run: number): OwnedResource[];
  /** Calls a method of the workbench's `Shell`, once that is there. */
  callShell(method: string, args: unknown[]): Promise<unknown>;
}
