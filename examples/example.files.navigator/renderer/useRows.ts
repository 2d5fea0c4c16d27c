import { bundle } from 'penumbra-rcp';
import { useEffect, useState } from 'react';
import type { Entry, Files } from '../main/Files';

export const files = bundle.connect<Files>('example.files.navigator.Files');

export interface Row {
  readonly entry: Entry;
  readonly level: number;
}

/** What is in `root` and in its expanded folders. It is read again on `refresh`, and when the window gets the focus. */
export function useRows(root: string, expanded: readonly string[]): { rows: Row[]; errors: string[]; refresh(): void } {
  const [found, setFound] = useState<{ rows: Row[]; errors: string[] }>({ rows: [], errors: [] });
  const [turn, setTurn] = useState({});
  useEffect(() => {
    const current = new AbortController();
    const errors: string[] = [];
    const read = async (folder: string, level: number): Promise<Row[]> => {
      const entries = await files.list(folder).catch((error: Error) => void errors.push(error.message));
      const below = (path: string): Promise<Row[]> | Row[] => (expanded.includes(path) ? read(path, level + 1) : []);
      const branches = (entries ?? []).map(async (entry) => [{ entry, level }, ...(await below(entry.path))]);
      return (await Promise.all(branches)).flat();
    };
    if (root) void read(root, 1).then((rows) => current.signal.aborted || setFound({ rows, errors }));
    addEventListener('focus', () => setTurn({}), { signal: current.signal });
    return () => current.abort();
  }, [root, expanded, turn]);
  return { ...found, refresh: () => setTurn({}) };
}
