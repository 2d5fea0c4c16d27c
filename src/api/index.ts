/**
 * What a plug-in imports as `penumbra-rcp`. The values are only declared here: the platform hands every bundle an
 * instance of its own, in each process, and releases whatever was made through it when the bundle stops.
 */
import type { Actions } from './actions.js';
import type { BroadcasterConstructor, BroadcasterInstance } from './broadcast.js';
import type { Bundle, Preferences } from './bundle.js';
import type { JobConstructor, JobInstance, Jobs } from './jobs.js';
import type { Messages } from './messages.js';
import type { Consoles, Log, Problems } from './output.js';
import type { Platform, Workbench } from './platform.js';
import type { Registry } from './registry.js';
import type { Sites } from './sites.js';
import type { Secrets } from './secrets.js';

export type { Actions } from './actions.js';
export type * from './broadcast.js';
export type * from './bundle.js';
export type * from './commands.js';
export type * from './dialogs.js';
export type * from './documents.js';
export type * from './events.js';
export type * from './installs.js';
export type * from './jobs.js';
export type * from './messages.js';
export type * from './output.js';
export type * from './platform.js';
export type * from './registry.js';
export type * from './secrets.js';
export type * from './sites.js';

/** Maps a point's id to the shapes of its top-level elements. `penumbra types` fills it in from the schemas. */
export interface ExtensionPoints {}

/** Maps an action's id to its handler. `penumbra types` fills it in from plugin.xml. */
export interface ActionHandlers {}

export declare const registry: Registry;
/** The calling bundle. */
export declare const bundle: Bundle;
export declare const actions: Actions;
export declare const jobs: Jobs;
export declare const consoles: Consoles;
export declare const log: Log;
export declare const messages: Messages;
export declare const problems: Problems;
export declare const preferences: Preferences;
export declare const secrets: Secrets;
export declare const platform: Platform;
export declare const sites: Sites;
export declare const workbench: Workbench;

export declare const Job: JobConstructor;
export type Job<Result = void> = JobInstance<Result>;

export declare const Broadcaster: BroadcasterConstructor;
export type Broadcaster<Listener> = BroadcasterInstance<Listener>;
