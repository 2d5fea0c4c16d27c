export interface Match {
  /** Lower is better. */
  readonly rank: number;
  /** The positions in the text that the query matched. */
  readonly positions: ReadonlySet<number>;
}

const COST = { laterWord: 0.25, initials: 2, insideWord: 3 };

/** Finds each word of `query` in `text`, in any order: whole, or else as initials ("mvl" in "Move View Left"). */
export function match(query: string, text: string): Match | undefined {
  const plain = fold(text);
  const positions = new Set<number>();
  let rank = 0;
  for (const word of fold(query).split(/\s+/).filter(Boolean)) {
    const starts = wordStarts(plain);
    const at = starts.find((start) => plain.startsWith(word, start)) ?? plain.indexOf(word);
    const found = at >= 0 ? Array.from({ length: word.length }, (_, i) => at + i) : initials(word, plain, starts);
    if (!found) return undefined;
    for (const position of found) positions.add(position);
    if (at !== 0) rank += starts.includes(at) ? COST.laterWord : at < 0 ? COST.initials : COST.insideWord;
  }
  // Of equal matches, the one that leaves least unmatched is best.
  return { rank: positions.size === 0 ? 0 : rank + 1 - positions.size / text.length, positions };
}

/** Without case and accents, and of the same length. */
function fold(text: string): string {
  return text.replace(/[^]/g, (unit) => unit.normalize('NFD').toLowerCase().charAt(0));
}

function wordStarts(text: string): number[] {
  return Array.from(text.matchAll(/[\p{L}\p{N}]+/gu), ({ index }) => index);
}

function initials(word: string, text: string, starts: readonly number[]): number[] | undefined {
  const found: number[] = [];
  for (const start of starts) if (text[start] === word[found.length]) found.push(start);
  return found.length === word.length ? found : undefined;
}
