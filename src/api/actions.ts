import type { Variables } from './bundle.js';
import type { ActionHandlers } from './index.js';

/**
 * For an id that `penumbra types` does not know, `Id` becomes this whole union. The `symbol` in it lets `RunOf` detect
 * that case.
 */
type AnyAction = keyof ActionHandlers | symbol;

type RunOf<Id> = symbol extends Id
  ? (variables: Variables) => unknown
  : ActionHandlers[Id & keyof ActionHandlers] extends { run: infer Run extends (...given: never) => unknown }
    ? Run
    : (variables: Variables) => unknown;

type VariablesFor<Run extends (...given: never) => unknown> =
  Parameters<Run> extends []
    ? [variables?: Variables]
    : {} extends Parameters<Run>[0]
      ? [variables?: Parameters<Run>[0]]
      : [variables: Parameters<Run>[0]];

export interface Actions {
  /**
   * Runs the handler with this id, whichever bundle and process it is in, and returns its result. After
   * `penumbra types`, the variables and the result have the types of that handler's `run`.
   */
  run<Result = unknown, Id extends AnyAction = AnyAction>(
    id: (Id & string) | (string & {}),
    ...variables: VariablesFor<RunOf<Id>>
  ): Promise<unknown extends ReturnType<RunOf<Id>> ? Result : Awaited<ReturnType<RunOf<Id>>>>;
}
