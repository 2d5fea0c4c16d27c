import { createContext, use } from 'react';
import type { Part } from '../model/parts/part';

export const PartContext = createContext<Part | undefined>(undefined);

/** The view or editor that the calling component is drawn in. `hook` is the name to use in the error if there is none. */
export function usePart(hook: string): Part {
  const part = use(PartContext);
  if (!part) throw new Error(`${hook}() works only in a view or an editor`);
  return part;
}
