import { messages, workbench } from 'penumbra-rcp';

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Tells the user if something they asked for fails. `failure` stands before the reason, as in "Could not copy". */
export function attempt(failure: string, work: Promise<unknown>): void {
  work.catch((error: unknown) =>
    workbench.notify(messages.get('failed', { failure, reason: messageOf(error) }), { severity: 'error' }),
  );
}
