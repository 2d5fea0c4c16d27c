import { ignore, yieldTurn } from '../util/async';

/** Waits for the actions that a bundle calls while it is stopping. */
export class FinalCalls {
  private readonly watched = new Map<number, Promise<unknown>[]>();

  track<Result>(run: number, call: Promise<Result>): Promise<Result> {
    const calls = this.watched.get(run);
    if (!calls) return call;
    calls.push(call.catch(ignore));
    // The caller gets a separate promise, so that a rejection which the caller ignores is still reported as unhandled.
    return call.then((result) => result);
  }

  /**
   * Resolves once every action that these bundles call from now on has finished, and they have called no further
   * action.
   */
  async waitFor(runs: readonly number[]): Promise<void> {
    const calls: Promise<unknown>[] = [];
    for (const run of runs) this.watched.set(run, calls);
    do {
      await Promise.all(calls.splice(0));
      await yieldTurn();
    } while (calls.length > 0);
  }

  forget(run: number): void {
    this.watched.delete(run);
  }
}
