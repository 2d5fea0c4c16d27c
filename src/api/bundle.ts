import type { Disposable } from './events.js';

/** An object that may be in another process: its methods, each giving a promise. */
export type Remote<Service> = {
  [Name in keyof Service as Service[Name] extends (...args: never[]) => unknown ? Name : never]: Service[Name] extends (
    ...args: infer Arguments
  ) => infer Result
    ? (...args: Arguments) => Promise<Awaited<Result>>
    : never;
};

export interface Bundle {
  readonly id: string;
  readonly version: string;
  /** Reads a file of the bundle, by its path from the bundle's root. The window cannot read from `main/`. */
  readText(path: string): Promise<string>;
  /** The URL under which the window can load a file of the bundle, such as an image. */
  getUrl(path: string): string;
  /**
   * The URL under which a view can show a file of the user's, given the file's absolute path. The URL works until the
   * bundle stops.
   */
  getFileUrl(path: string): Promise<string>;
  /**
   * The path on disk of one of the bundle's files, for `problems.set` or for another program. If the bundle is an
   * archive, this unpacks it.
   */
  getPath(path: string): Promise<string>;
  /** A folder for the files that the bundle writes, made on first use. It stays when the bundle is removed. */
  getDataFolder(): Promise<string>;
  /**
   * Finds a class of this process by name, in this bundle or, as `bundle/class`, in another. If it is missing or does
   * not compile, the error's `code` is a problem code, such as `class-not-found`.
   */
  loadClass(name: string): Promise<unknown>;
  /**
   * A proxy to a new instance of a class, in whichever process the class runs. This is how a view calls its bundle's
   * main side. The instance is made at the first call, and again after that process has been restarted.
   */
  connect<Service>(className: string): Remote<Service>;
  /**
   * Disposes of `resource` when the bundle stops. Use it for things that the platform does not release by itself, such
   * as a child process.
   */
  own(resource: Disposable): Disposable;
}

/** The class that `Bundle-Activator` names. */
export interface BundleActivator {
  start(): void | Promise<void>;
  stop?(): void | Promise<void>;
}

export type Variables = Readonly<Record<string, unknown>>;

export type PreferenceValue = string | number | boolean;

/** The values of what bundles declare at `penumbra.workbench.preferences`. */
export interface Preferences {
  /** The user's value, else the declared default. Throws for an id that nobody declares. */
  get<Value extends PreferenceValue = PreferenceValue>(id: string): Value;
  /** Rejects a value that the declaration does not allow. `undefined` goes back to the default. */
  set(id: string, value: PreferenceValue | undefined): Promise<void>;
  onChange(listener: (id: string) => void): Disposable;
}
