import { ignore, yieldTurn } from '../util/async';

/** Lets the actions that a bundle calls on its way out come to their end. */
export class FinalCalls {
  private readonly watched = new Map<number, Promise<unknown>[]>();

  track<Result>(run: number, call: Promise<Result>): Promise<Result> {
    const calls = this.watched.get(run);
    if (!calls) return call;
    calls.push(call.catch(ignore));
    // A promise of its own, so that a failure that the caller ignores is still reported.
    return call.then((result) => result);
  }

  /** Resolves once all that these bundles ask for from now on is done, and they have asked for no more. */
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
