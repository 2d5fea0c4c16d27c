import type { Live } from './events.js';

/** What a site says of itself. */
export interface SiteIdentity {
  /** A folder has a `file:` URL. */
  readonly url: string;
  readonly name: string;
  /** The public key that it signs with. */
  readonly key: string;
}

export interface SiteSettings {
  /** Whether its updates are installed without asking. */
  readonly automatic: boolean;
  /** How long an automatic update waits after it was first seen. */
  readonly waitDays: number;
}

export interface SiteInfo extends SiteIdentity, SiteSettings {
  /** The product names it, so it cannot be removed. */
  readonly builtIn: boolean;
  /** When it was last read, in milliseconds since the epoch. */
  readonly checkedAt?: number;
  /** Why the last attempt to read it failed. */
  readonly error?: string;
}

/** One version of a plug-in on a site. Its texts are in the user's language, if the plug-in has that. */
export interface SitePlugin {
  readonly id: string;
  readonly version: string;
  readonly name: string;
  readonly description: string;
  readonly vendor: string;
  /** The URL of its site. */
  readonly site: string;
  readonly sizeBytes: number;
  /** The version that is installed now. */
  readonly installed?: string;
  /** What the plug-in asks for beyond the window's policy, leaving out what its installed version already asks for. */
  readonly allowances: readonly { readonly kind: string; readonly host?: string; readonly reason?: string }[];
}

/** A plug-in in the newest version that fits this application. If none fits, it is the newest of all. */
export interface SiteOffer extends SitePlugin {
  readonly state: 'available' | 'installed' | 'update' | 'held' | 'unfit' | 'withdrawn';
  /** Why no version fits, or why the installed one was withdrawn. */
  readonly reason?: string;
}

/** What the sites said when they were last read. */
export interface SiteCatalogue {
  readonly sites: readonly SiteInfo[];
  readonly plugins: readonly SiteOffer[];
  /** A newer version of the application itself. */
  readonly application?: { readonly name: string; readonly version: string; readonly sizeBytes: number };
}

/**
 * The update sites. `read` makes no request. Each call that does use the network runs as a job of the family
 * `penumbra.sites`, which shows its progress and can be cancelled. A refused call rejects with a sentence for the user,
 * and a cancelled call with an `AbortError`.
 */
export interface Sites extends Live<SiteCatalogue> {
  /** Reads the name and key of the site at a URL or in a folder, for the user to confirm. Nothing is stored. */
  identify(url: string): Promise<SiteIdentity>;
  add(url: string, key: string): Promise<void>;
  /** The plug-ins that came from it stay installed. */
  remove(url: string): Promise<void>;
  configure(url: string, settings: Partial<SiteSettings>): Promise<void>;
  /** Reads all sites now. One that fails gets an `error`. */
  check(): Promise<void>;
  /** What installing or updating these plug-ins would fetch, with their dependencies. Without ids, all updates. */
  plan(ids?: readonly string[]): Promise<SitePlugin[]>;
  /** Downloads a plan and installs it, whole or not at all. */
  install(plan: readonly Pick<SitePlugin, 'id' | 'version' | 'site'>[]): Promise<void>;
  /**
   * Like `install`, for a plan of all updates. It leaves out an update that has errors or would break another plug-in,
   * installs the rest, and then rejects with a sentence that names what was left out.
   */
  update(plan: readonly Pick<SitePlugin, 'id' | 'version' | 'site'>[]): Promise<void>;
  /** Keeps a plug-in at its installed version, or lets it be updated again. */
  hold(id: string, held: boolean): Promise<void>;
  /** Downloads the newer application, and hands it to the system's installer. Needs a window. */
  installApplication(): Promise<void>;
}
