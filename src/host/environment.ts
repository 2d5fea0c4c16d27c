import type { Workbench } from '../api';
import type { ConsoleWrite, ElementRef, KernelServices, Side, Unit } from '../protocol';
import type { Peer } from '../protocol/rpc';
import type { Definitions } from './modules';
import type { Owner, Scope } from './scope';

/** All that differs between the two processes that host plug-ins. */
export interface Environment {
  readonly side: Side;
  readonly kernel: KernelServices;
  readonly folders: readonly string[];
  /** Waits for the other process. Rejects with `NoWindow` where there will never be one. */
  connection(): Promise<Peer>;
  runAs<Result>(owner: Owner, work: () => Result): Result;
  /** Whether consumers get to see an element. Without a window, they do not see those that need one. */
  isUsable(point: string, element: ElementRef): boolean;
  print(line: ConsoleWrite): void;
  workbenchFor(bundle: string): Workbench;
  /** Runs a compiled script, which defines modules without evaluating them. */
  define(unit: Unit): Promise<Definitions>;
  /** What the compiler makes a bundle's code use in place of `setTimeout`, `console` and the like. */
  globalsFor(scope: Scope): object;
  /** A module that is neither the bundle's nor the API's: one of Node's, or React. Throws if there is none. */
  provide(scope: Scope, specifier: string, importer: string): unknown;
}
