/** The start of a match, and the position after it. */
export type Span = readonly [start: number, end: number];

/** How many characters of one line are drawn. Copying and saving take the whole line. */
export const SHOWN_CHARACTERS = 5000;

export interface Pattern {
  /** Where it matches, from the first match on for as much as is drawn. Nothing if it does not match. */
  find(text: string): Span[] | undefined;
}

/** Letter case is ignored. Throws a `SyntaxError` for a regular expression that is not one. */
export function compilePattern(query: string, isRegex: boolean): Pattern {
  const expression = new RegExp(isRegex ? query : query.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'), 'gi');
  return {
    find(text): Span[] | undefined {
      let spans: Span[] | undefined;
      // Even `.*x` takes quadratic time, which on a line of megabytes is for ever.
      for (const { index, 0: match } of (isRegex ? text.slice(0, SHOWN_CHARACTERS) : text).matchAll(expression)) {
        spans ??= [];
        if (index > (spans[0]?.[0] ?? index) + SHOWN_CHARACTERS) break;
        if (match) spans.push([index, index + match.length]);
      }
      return spans;
    },
  };
}
