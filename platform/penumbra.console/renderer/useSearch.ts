import { messageOf } from 'penumbra.widgets.internal';
import type { ConsoleLine } from 'penumbra-rcp';
import { useEffect, useMemo, useRef, useState } from 'react';
import { compilePattern } from './pattern';
import { type Found, Search } from './search';

/**
 * The previous result stays until a new query has been answered. If a query fails, no line is hidden, and `error` says
 * why.
 */
export function useSearch(
  lines: readonly ConsoleLine[],
  query: string,
  isRegex: boolean,
): Pick<Found, 'lines'> & Partial<Found> & { error?: string } {
  const { pattern, error } = useMemo(() => compile(query, isRegex), [query, isRegex]);
  const [answer, setAnswer] = useState<Found | { error: string }>();
  const search = useRef<Search>(undefined);
  if (!pattern && answer) setAnswer(undefined);

  useEffect(() => {
    search.current = pattern && new Search(pattern, setAnswer, (reason) => setAnswer({ error: reason }));
    return () => search.current?.stop();
  }, [pattern]);
  useEffect(() => void search.current?.update(lines), [lines, pattern]);

  return { lines, error, ...(pattern && answer) };
}

function compile(query: string, isRegex: boolean): { pattern?: RegExp; error?: string } {
  try {
    return query ? { pattern: compilePattern(query, isRegex) } : {};
  } catch (error) {
    return { error: messageOf(error) };
  }
}
