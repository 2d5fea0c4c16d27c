/** What the kernel and its hosts say to each other. In the main process the same calls are made directly. */
import type {
  BundleFile,
  BundleInfo,
  ConsoleLine,
  ConsolePage,
  HistoryEntry,
  JobInfo,
  JobPriority,
  LogEntry,
  OwnedResource,
  PreferenceValue,
  Problem,
  ProcessInfo,
  SchemaInfo,
  Severity,
  TemplateInfo,
  Variables,
} from '../api';
import type { ElementData, PackedContribution } from './contribution';
import type { Caller } from './rpc';
import type { SiteServices } from './sites';
import type { ErrorData } from '../util/errors';

/** What code is written for: Node, or a page. */
export type Side = 'main' | 'renderer';

/** A process that runs plug-in code. Compare these ids, and never parse them. */
export type HostId = 'main' | 'window' | `process ${number}`;

/**
 * Identifies one life of a host. Each load of the window's page gets a new address, so a stale message cannot reach the
 * new page.
 */
export type Address = number;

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

/**
 * A resolved bundle. `run` is a new number each time the bundle is loaded again, so a stale message cannot reach the
 * reloaded bundle.
 */
export interface BundleRecord {
  readonly run: number;
  readonly id: string;
  readonly name: string;
  readonly version: string;
  /** Whether it lies in the platform's folder. Its id says nothing of that. */
  readonly isPlatform: boolean;
  /** The ids of the bundles that it requires or imports from. */
  readonly wiredTo: readonly string[];
  readonly contribution: PackedContribution;
}

/** A class by its name, which may have the `bundle/class` form, or an imported package. */
export type CodeRequest = { readonly className: string } | { readonly packageName: string };

export interface ModuleAddress {
  readonly run: number;
  readonly module: string;
  /**
   * For an exported library: the module that is meant is the one that `module` would get by importing this specifier.
   */
  readonly specifier?: string;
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

/** Says that a class belongs to another host. */
export interface Elsewhere {
  readonly host: HostId;
}

/** An element with what is needed to make a handle for it in any host. */
export interface ElementRef {
  readonly run: number;
  readonly contributor: string;
  readonly isPlatform?: boolean;
  readonly file: string;
  readonly data: ElementData;
}

export interface CreateRequest {
  readonly element: ElementRef;
  readonly attribute?: string;
  /** The instance itself is wanted, even if it looks like a factory. */
  readonly asIs?: boolean;
}

/** An object that stays in the process that made it. */
export interface ObjectRef {
  readonly name: string;
  readonly methods: readonly string[];
  /** The run that its class is from. */
  readonly run: number;
}

/** A mounted view that follows a broadcast. */
export interface Subscription {
  readonly id: string;
  readonly host: HostId;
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
  /** Whether somebody waits for its result. */
  readonly awaited?: boolean;
}

export type ConsoleWrite = Pick<ConsoleLine, 'console' | 'stream' | 'bundle' | 'text'>;

export type Topic = 'bundles' | 'consoles' | 'jobs' | 'log' | 'problems' | 'sites';

export type StoredPreferences = Readonly<Record<string, PreferenceValue>>;

/** A host's copy of the registry is brought up to date with this. */
export interface RegistryUpdate {
  readonly changed: readonly BundleRecord[];
  readonly removed: readonly number[];
  /** The bundles leave because the application quits. Plug-ins are not told, or they would take it for a removal. */
  readonly quitting?: boolean;
}

/** The first message that a host gets. */
export interface Greeting {
  readonly locale: string;
  readonly bundles: readonly BundleRecord[];
  readonly preferences: StoredPreferences;
  readonly folders: readonly string[];
  readonly subscriptions: readonly Subscription[];
}

/** A bundle's code and files. */
export interface CodeServices {
  /**
   * Plans how to load a class or a package. With `here`, a class is planned for the asking host if it can run there,
   * even though it belongs to another host.
   */
  plan(run: number, request: CodeRequest, here?: boolean): Promise<LoadPlan | Elsewhere>;
  readText(run: number, path: string): Promise<string>;
  getPath(run: number, path: string): Promise<string>;
  getFileUrl(run: number, path: string): Promise<string>;
  getDataFolder(run: number): Promise<string>;
}

export interface OutputServices {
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
}

export interface JobServices {
  /** Adds a job or updates it. */
  postJob(ticket: JobTicket): Promise<void>;
  /** Resolves when a waiting job may run, or has been withdrawn. */
  awaitTurn(id: string): Promise<void>;
  withdrawJob(id: string): Promise<void>;
  readJobs(): Promise<JobInfo[]>;
  cancelJob(id: string): Promise<void>;
  cancelFamily(family: string): Promise<void>;
  joinFamily(family: string): Promise<void>;
}

export interface BundleServices {
  readBundles(): Promise<BundleInfo[]>;
  getOwned(location: string): Promise<OwnedResource[]>;
  getSchema(point: string): Promise<SchemaInfo | undefined>;
  getFiles(location: string): Promise<BundleFile[]>;
  getTemplates(): Promise<TemplateInfo[]>;
  setEnabled(location: string, enabled: boolean): Promise<void>;
  setOwnProcess(location: string, own: boolean): Promise<void>;
  getProcesses(): Promise<ProcessInfo[]>;
  endProcess(location: string): Promise<void>;
  reload(location: string): Promise<void>;
}

export interface InstallServices {
  createBundle(id: string, template: string): Promise<string>;
  remove(location: string): Promise<void>;
  getDependents(location: string): Promise<string[]>;
  getHistory(): Promise<HistoryEntry[]>;
  revert(entry: string): Promise<void>;
}

/** How hosts find each other. All that they say passes through the kernel, in order with what the kernel tells them. */
export interface RoutingServices {
  /** Waits for a host, and starts it if need be. Rejects with `NoWindow` where there will never be one. */
  reach(host: HostId): Promise<Address>;
  /** Throws for a message that cannot be cloned. */
  relay(to: Address, message: unknown): void;
  subscribe(subscription: Subscription): Promise<void>;
  unsubscribe(id: string): Promise<void>;
}

/** The state that exists once, in the main process. */
export interface KernelServices
  extends CodeServices, OutputServices, JobServices, BundleServices, InstallServices, RoutingServices, SiteServices {
  runAction(id: string, variables: Variables): Promise<unknown>;
  setPreference(id: string, value: PreferenceValue | undefined): Promise<void>;
  getSecret(run: number, key: string): Promise<string | undefined>;
  setSecret(run: number, key: string, value: string): Promise<void>;
  deleteSecret(run: number, key: string): Promise<void>;
  /** Says whether a bundle has quit listeners in this host. */
  watchQuit(run: number, isWatching: boolean): Promise<void>;
}

/** What one host does for another. */
export interface LendingServices {
  create(request: CreateRequest): Promise<ObjectRef>;
  listen(request: ListenRequest): Promise<ObjectRef>;
  release(name: string): void;
}

/** What the kernel tells a host. It waits for no answer. */
export interface HostNews {
  greet(greeting: Greeting): void;
  updateRegistry(update: RegistryUpdate): void;
  announce(topic: Topic): void;
  subscribe(subscription: Subscription): void;
  unsubscribe(id: string): void;
  receive(from: Address, message: unknown): void;
  lose(address: Address, reason: string): void;
}

/** What the kernel asks of a host. */
export interface HostControl {
  updatePreferences(stored: StoredPreferences): Promise<void>;
  cancelJob(id: string): Promise<void>;
  /** Makes a bundle's activator and starts it. */
  start(run: number, plan: LoadPlan, className: string): Promise<void>;
  stop(run: number): Promise<void>;
  /** Unmounts the views of bundles that are about to stop, and waits for the actions that those call as they go. */
  dismiss(runs: readonly number[], quitting: boolean): Promise<void>;
  /** Lets trackers finish with the objects that these bundles contribute or use, before any of the bundles stops. */
  finish(runs: readonly number[]): Promise<void>;
  /** The jobs that wait, through this host, for an answer from the host at `address`. */
  getCallers(address: Address): Promise<Caller[]>;
  /** Delivers what is queued for a bundle's listeners, and terminates them. */
  retire(run: number): Promise<void>;
  /** Releases everything that a bundle owns in the host. */
  release(run: number): Promise<void>;
  getOwned(run: number): Promise<OwnedResource[]>;
  /** Gives a bundle's reasons against quitting now. */
  askToQuit(run: number): Promise<string[]>;
}
