import type { Severity } from '../api';
import type { OutputServices } from '../protocol';
import { ignore } from '../util/async';
import { toErrorData } from '../util/errors';

/** Writes to the log. Without a bundle, the error's stack decides who is named. */
export type Logger = (severity: Severity, bundle: string | undefined, message: string, error?: unknown) => void;

export function createLogger(kernel: Pick<OutputServices, 'writeLog'>): Logger {
  return (severity, bundle, message, error) => {
    const data = error === undefined ? undefined : toErrorData(error);
    kernel.writeLog(severity, bundle, String(message), data).catch(ignore);
  };
}
