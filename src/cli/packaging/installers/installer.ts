import type { Application } from '../application';
import type { System } from '../system';

/** How the installer for one platform is made. */
export interface Installer {
  readonly extension: string;
  /** The program that makes it, and the Debian package that has the program. */
  readonly tool: readonly [program: string, from: string];
  make(request: InstallerRequest): Promise<void>;
}

export interface InstallerRequest {
  readonly application: Application;
  readonly system: System;
  /** What Packager has made. */
  readonly folder: string;
  /** The file to write. */
  readonly file: string;
  readonly scratch: string;
  readonly compress: boolean;
}
