/** esbuild is a process of its own. It is started only when there is work, and ended when there has been none lately. */
import type * as Esbuild from 'esbuild';

const IDLE_MS = 5000;
const ATTEMPTS = 3;
const DIED = /^(Error: )?The service (was stopped|is no longer running)|\bEPIPE\b/;

let users = 0;
let idleTimer: NodeJS.Timeout | undefined;
/** Counts the esbuild processes that have died, so that only the first caller to notice a death cleans up after it. */
let deaths = 0;

/** The compiler's process keeps dying, which is no fault of the code that it was given. */
export class CompilerDied extends Error {}

/** If the process dies, `work` is done again with a new one. */
export async function withEsbuild<Result>(work: (esbuild: typeof Esbuild) => Promise<Result>): Promise<Result> {
  const esbuild = acquire();
  try {
    for (let attempt = 1; ; attempt++) {
      const before = deaths;
      try {
        return await work(esbuild);
      } catch (error) {
        recover(esbuild, error, attempt, before);
      }
    }
  } finally {
    release(esbuild);
  }
}

export function withEsbuildSync<Result>(work: (esbuild: typeof Esbuild) => Result): Result {
  const esbuild = acquire();
  try {
    for (let attempt = 1; ; attempt++) {
      try {
        return work(esbuild);
      } catch (error) {
        recover(esbuild, error, attempt, deaths);
      }
    }
  } finally {
    release(esbuild);
  }
}

/** Has esbuild ready for work that is about to come. */
export function warmUpEsbuild(): void {
  withEsbuild((esbuild) => esbuild.transform('')).catch(() => {
    // The compilation that follows meets the same fault, and reports it.
  });
}

/**
 * The errors that esbuild has found in some code. Any other error, such as the death of esbuild's process, is thrown
 * on.
 */
export function messagesOf(error: unknown): Esbuild.Message[] {
  const { errors } = error as Partial<Esbuild.BuildFailure>;
  if (!errors || hasDied(error)) throw error;
  return errors;
}

function hasDied(error: unknown): boolean {
  const { errors, message } = error as Partial<Esbuild.BuildFailure>;
  return (errors?.map(({ text }) => text) ?? [String(message)]).some((text) => DIED.test(text));
}

function recover(esbuild: typeof Esbuild, error: unknown, attempt: number, deathsBefore: number): void {
  if (!hasDied(error)) throw error;
  if (deaths === deathsBefore) {
    deaths++;
    void esbuild.stop();
  }
  if (attempt === ATTEMPTS) throw new CompilerDied(`The compiler's process ended ${ATTEMPTS} times in a row.`);
}

function acquire(): typeof Esbuild {
  const esbuild = require('esbuild') as typeof Esbuild;
  users++;
  clearTimeout(idleTimer);
  return esbuild;
}

function release(esbuild: typeof Esbuild): void {
  if (--users === 0) idleTimer = setTimeout(() => void esbuild.stop(), IDLE_MS).unref();
}
