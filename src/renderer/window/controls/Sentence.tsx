import type { ReactElement, ReactNode } from 'react';

/** Unicode's stand-in for an object in a text. */
const SLOT = '\ufffc';

/** A translated sentence with markup in it. `make` passes the slot as a value, and the children stand in its place. */
export function Sentence({ make, children }: { make(slot: string): string; children: ReactNode }): ReactElement {
  const [before, after] = make(SLOT).split(SLOT);
  return (
    <>
      {before}
      {after !== undefined && children}
      {after}
    </>
  );
}
