import { messageOf } from 'penumbra.widgets';
import type { ConsoleLine } from 'penumbra-rcp';
import { useMemo } from 'react';
import { stripEscapes } from './ansi';
import { compilePattern, type Span } from './pattern';

export interface Search {
  readonly found: readonly ConsoleLine[];
  /** Why the query is not applied. */
  readonly error?: string;
  matchesOf(line: ConsoleLine): readonly Span[] | undefined;
}

export function useSearch(lines: readonly ConsoleLine[], query: string, isRegex: boolean): Search {
  const search = useMemo(() => createSearch(query, isRegex), [query, isRegex]);
  const found = useMemo(
    () => (query && !search.error ? lines.filter(search.matchesOf) : lines),
    [lines, query, search],
  );
  return { ...search, found };
}

function createSearch(query: string, isRegex: boolean): Omit<Search, 'found'> {
  if (!query) return { matchesOf: () => undefined };
  try {
    const pattern = compilePattern(query, isRegex);
    const known = new WeakMap<ConsoleLine, Span[] | undefined>();
    return {
      matchesOf: (line) => {
        if (!known.has(line)) known.set(line, pattern.find(stripEscapes(line.text)));
        return known.get(line);
      },
    };
  } catch (error) {
    return { matchesOf: () => undefined, error: messageOf(error) };
  }
}
