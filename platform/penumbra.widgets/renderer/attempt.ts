import { workbench } from 'penumbra-rcp';

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Tells the user if something they asked for fails. `what` completes "Could not …". */
export function attempt(what: string, work: Promise<unknown>): void {
  work.catch((error: unknown) => workbench.notify(`Could not ${what}: ${messageOf(error)}`, { severity: 'error' }));
}
