import type { ParseArgsOptionsConfig } from 'node:util';

/** One `penumbra` subcommand. */
export interface Command {
  /** What follows the command's name, such as `[--json] DIR...`. */
  readonly usage: string;
  readonly summary: string;
  readonly options: Readonly<Record<string, ParseArgsOptionsConfig[string] & { value?: string; help: string }>>;
  readonly examples: readonly string[];
  /** Gives the exit code. */
  run(call: Call): Promise<number>;
}

/** Loaders by name: only the command that is called costs start-up time. */
export type Commands = ReadonlyMap<string, () => Promise<{ command: Command }>>;

export interface Call {
  readonly options: Readonly<Record<string, string | boolean | (string | boolean)[] | undefined>>;
  readonly positionals: readonly string[];
}

/** A wrong call. The command line prints its message and exits 2. */
export class UsageError extends Error {}

/** A failure that its message explains in full. The command line prints it without a stack and exits 1. */
export class CommandError extends Error {}
