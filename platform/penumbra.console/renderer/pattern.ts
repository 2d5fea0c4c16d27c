/** For each match in a line, its start and the position after it. Flat, to be cheap to send between threads. */
export type Matches = readonly number[];

/** Letter case is ignored. Throws a `SyntaxError` for a regular expression that is not one. */
export function compilePattern(query: string, isRegex: boolean): RegExp {
  return new RegExp(isRegex ? query : query.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'), 'gi');
}

/**
 * The first 200 matches, or nothing if there is none. A match of no characters counts, and is not listed.
 * This function's source runs in a worker, so it must not refer to anything outside itself.
 */
export function findMatches(pattern: RegExp, text: string): Matches | undefined {
  let matches: number[] | undefined;
  for (const { index, 0: match } of text.matchAll(pattern)) {
    matches ??= [];
    if (match && matches.push(index, index + match.length) === 2 * 200) break;
  }
  return matches;
}
