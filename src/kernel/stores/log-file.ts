import { appendFileSync, mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { LogEntry } from '../../api';
import { messageOf } from '../../util/errors';
import { renamePatiently } from '../disk/atomic';
import { formatEntry } from './log';

/** A full file becomes `<file>.1`, in place of the one before. */
export const LOG_FILE_BYTES = 2 ** 20;

/** Gives the function that appends an entry. It writes at once, so the last entry before a crash is there. */
export function openLogFile(file: string, report: (message: string) => void): (entry: LogEntry) => void {
  let failing = false;
  return (entry) => {
    const text = `${new Date(entry.at).toISOString()} ${formatEntry(entry)}\n`;
    try {
      const size = statSync(file, { throwIfNoEntry: false })?.size;
      if (size === undefined) mkdirSync(dirname(file), { recursive: true });
      else if (size + Buffer.byteLength(text) > LOG_FILE_BYTES) renamePatiently(file, `${file}.1`);
      appendFileSync(file, text);
      failing = false;
    } catch (error) {
      if (failing) return;
      failing = true;
      report(`The log cannot be written to ${file}: ${messageOf(error)}`);
    }
  };
}
