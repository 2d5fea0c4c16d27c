import { didYouMean, nearMatches } from '../util/suggest';

/**
 * The budget of comparisons. It is enough for hundreds of typing mistakes among real bundles. With thousands of
 * mistakes and thousands of names, guessing would take longer than loading.
 */
const COMPARISONS = 100_000;

/** Asks "did you mean" about one large list of names, within a budget. */
export class Guesser {
  private readonly matches = new Map<string, string[]>();
  private known?: readonly string[];

  constructor(private readonly listKnown: () => Iterable<string>) {}

  guess(word: string, except?: string): string | undefined {
    this.known ??= [...this.listKnown()];
    if (!this.matches.has(word) && this.matches.size * this.known.length <= COMPARISONS) {
      this.matches.set(word, nearMatches(word, this.known));
    }
    return didYouMean(word, this.matches.get(word)?.filter((match) => match !== except) ?? []);
  }
}
