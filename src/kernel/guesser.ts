import { didYouMean } from '../common/suggest';

/** Enough for hundreds of slips among real bundles. With thousands of each, guessing would take longer than loading. */
const COMPARISONS = 100_000;

/** Asks "did you mean" about one large list of names, within a budget. */
export class Guesser {
  private readonly guesses = new Map<string, string | undefined>();
  private known?: readonly string[];

  constructor(private readonly listKnown: () => Iterable<string>) {}

  guess(word: string): string | undefined {
    this.known ??= [...this.listKnown()];
    if (!this.guesses.has(word) && this.guesses.size * this.known.length <= COMPARISONS) {
      this.guesses.set(word, didYouMean(word, this.known));
    }
    return this.guesses.get(word);
  }
}
