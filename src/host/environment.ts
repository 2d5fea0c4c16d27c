import type { ConsoleWrite, HostId, KernelServices, Side, Unit } from '../protocol';
import type { WorkbenchLink } from '../protocol/interaction';
import type { JobContext } from '../protocol/rpc';
import type { Definitions } from './definitions';
import type { Owner, Scope } from './scope';

/** How a kind of process runs a bundle's code. */
export interface Engine {
  /** Runs a compiled script, which defines modules without evaluating them. */
  define(unit: Unit): Promise<Definitions>;
  /** What the compiler makes a bundle's code use in place of `setTimeout`, `console` and the like. */
  globalsFor(scope: Scope): object;
  /** A module that is neither the bundle's nor the API's: one of Node's, or React. Throws if there is none. */
  provide(scope: Scope, specifier: string, importer: string): unknown;
}

/** All that differs between the processes that host plug-ins. */
export interface Environment {
  readonly id: HostId;
  readonly side: Side;
  readonly kernel: KernelServices;
  readonly engine: Engine;
  /** Absent in the window. */
  readonly jobs?: JobContext;
  runAs<Result>(owner: Owner, work: () => Result): Result;
  print(line: ConsoleWrite): void;
  workbenchFor(bundle: string): WorkbenchLink;
}
