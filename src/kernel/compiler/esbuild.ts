import type * as Esbuild from 'esbuild';

const IDLE_MS = 5000;

let users = 0;
let idleTimer: NodeJS.Timeout | undefined;

/** esbuild is a process of its own. It is started only when there is work, and ended when there has been none lately. */
export async function withEsbuild<Result>(work: (esbuild: typeof Esbuild) => Promise<Result>): Promise<Result> {
  const esbuild = require('esbuild') as typeof Esbuild;
  users++;
  clearTimeout(idleTimer);
  try {
    return await work(esbuild);
  } finally {
    if (--users === 0) idleTimer = setTimeout(() => void esbuild.stop(), IDLE_MS).unref();
  }
}

/** Has esbuild ready for work that is about to come. */
export function warmUpEsbuild(): void {
  withEsbuild((esbuild) => esbuild.transform('')).catch(() => {
    // The compilation that follows meets the same fault, and reports it.
  });
}
