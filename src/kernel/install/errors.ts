import { messages } from '../../protocol/messages';
import { codeOf, NO_ROOM, NOT_ALLOWED } from '../disk/atomic';

/** A refusal whose message is meant for the user. `detail` is for the log, and for an author at the command line. */
export class InstallError extends Error {
  readonly detail?: string;

  constructor(message: string, { detail, cause }: { detail?: string; cause?: unknown } = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.detail = detail;
  }
}

/** Puts the system's commonest refusals into words, and gives any other error back. */
export function explainFailure(cause: unknown): unknown {
  const isFull = [...NO_ROOM, 'EFBIG'].includes(codeOf(cause));
  if (!isFull && ![...NOT_ALLOWED, 'EBUSY'].includes(codeOf(cause))) return cause;
  return new InstallError(messages.get(isFull ? 'install.folder.full' : 'install.folder.locked'), {
    detail: (cause as Error).message,
    cause,
  });
}
