const MOST_MATCHES = 3;
/** Comparing costs the product of two lengths, and nobody mistypes a name longer than this. */
const LONGEST_WORD = 200;

/** The candidates that `word` may be a slip for, best first, at most three. Their order of arrival does not matter. */
export function nearMatches(word: string, candidates: Iterable<string>, mostEdits = 3): string[] {
  if (word === '' || word.length > LONGEST_WORD) return [];
  const typed = word.toLowerCase();
  const tolerance = Math.min(mostEdits, Math.max(1, Math.floor(typed.length / 3)));
  const scores = new Map<string, number>();
  for (const candidate of candidates) {
    if (candidate === word) continue;
    const known = candidate.toLowerCase();
    const edits = countEdits(typed, known, tolerance);
    if (edits <= tolerance && edits < typed.length) scores.set(candidate, edits);
    else if (known.endsWith(`.${typed}`) || typed.endsWith(`.${known}`)) scores.set(candidate, tolerance + 1);
  }
  return [...scores]
    .toSorted(([a, first], [b, second]) => first - second || (a < b ? -1 : 1))
    .slice(0, MOST_MATCHES)
    .map(([candidate]) => candidate);
}

/** A question such as `Did you mean "a" or "b"?`, or nothing if no candidate is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const matches = nearMatches(word, candidates);
  return matches.length > 0 ? `Did you mean ${matches.map((match) => `"${match}"`).join(' or ')}?` : undefined;
}

/** `statement`, followed by that question if there is one. */
export function withSuggestion(statement: string, word: string, candidates: Iterable<string>): string {
  const question = didYouMean(String(word), candidates);
  return question ? `${statement} ${question}` : statement;
}

/** Counts insertions, deletions, replacements and swaps of neighbours, and gives up once past `limit`. */
function countEdits(a: string, b: string, limit: number): number {
  if (Math.abs(a.length - b.length) > limit) return Infinity;
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  if (shared > 0) return countEdits(a.slice(shared), b.slice(shared), limit);

  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = previous[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? older[j - 2]! + 1 : Infinity;
      row.push(Math.min(previous[j]! + 1, row[j - 1]! + 1, replaced, swapped));
    }
    if (Math.min(...row) > limit) return Infinity;
    [older, previous] = [previous, row];
  }
  return previous[b.length]!;
}
