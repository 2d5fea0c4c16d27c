/** Keeps what plug-ins do by mistake from ending the process. */
import { stackOf } from '../util/errors';
import type { Owners } from './owners';

/** Gives the bundle of a stack's innermost frame that belongs to one. */
type CulpritOf = (stack: string) => string | undefined;

/** This is never undone, since a stopped bundle's socket or promise can still fail. */
export function catchStrayErrors(
  owners: Pick<Owners, 'bundle' | 'bundleOf'>,
  culpritOf: CulpritOf,
  blame: (bundle: string | undefined, message: string, error: unknown) => void,
): void {
  const report = (message: string, error: unknown, owner: string | undefined): void =>
    blame(culpritOf(stackOf(error) ?? '') ?? owner, message, error);
  const onError = (error: unknown): void => report('Uncaught error', error, owners.bundle);
  const onRejection = (error: unknown, promise: object): void =>
    report('Unhandled rejection', error, owners.bundleOf(promise));
  process.on('uncaughtException', onError).on('unhandledRejection', onRejection);
}

/** Makes `process.exit` throw in bundles' code. Gives the function that allows it again. */
export function refuseExit(owners: Pick<Owners, 'bundle'>, culpritOf: CulpritOf): () => void {
  const { exit } = process;
  process.exit = (code): never => {
    const refusal = new Error(`process.exit(${code ?? ''}) was refused: a plug-in cannot end the application`);
    if (owners.bundle ?? culpritOf(refusal.stack ?? '')) throw refusal;
    return exit.call(process, code);
  };
  return () => void (process.exit = exit);
}
