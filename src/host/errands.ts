import { ignore, yieldTurn } from '../util/async';

/** Lets the actions that a bundle calls on its way out come to their end. */
export class Errands {
  private readonly watched = new Map<number, Promise<unknown>[]>();

  note<Result>(run: number, errand: Promise<Result>): Promise<Result> {
    const errands = this.watched.get(run);
    if (!errands) return errand;
    errands.push(errand.catch(ignore));
    // A promise of its own, so that a failure that the caller ignores is still reported.
    return errand.then((result) => result);
  }

  /** Resolves once all that these bundles ask for from now on is done, and they have asked for no more. */
  async waitFor(runs: readonly number[]): Promise<void> {
    const errands: Promise<unknown>[] = [];
    for (const run of runs) this.watched.set(run, errands);
    do {
      await Promise.all(errands.splice(0));
      await yieldTurn();
    } while (errands.length > 0);
  }

  forget(run: number): void {
    this.watched.delete(run);
  }
}
