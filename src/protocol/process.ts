/** What a bundle's own process and the kernel say to each other, beyond what every host does. */
import { type Guards, isNumber, isString, listOf } from '../util/guards';

export interface ProcessServices {
  readScript(name: string): Promise<string>;
  /** The address of the proxy for a URL, if any. */
  findProxy(url: string): Promise<string | undefined>;
  /** Calls a method of `workbench` as the bundle. */
  callWorkbench(bundle: string, method: string, args: unknown[]): Promise<unknown>;
  /** Says that plug-in code is about to run, for the first time since the last ping. */
  stir(): void;
  /** The child processes that are running now. */
  setChildren(pids: readonly number[]): void;
}

export const processGuards: Guards<ProcessServices> = {
  readScript: [isString],
  findProxy: [isString],
  callWorkbench: [isString, isString, Array.isArray],
  stir: [],
  setChildren: [listOf(isNumber)],
};
