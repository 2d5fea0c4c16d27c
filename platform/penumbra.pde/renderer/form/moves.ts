import type { Element } from '../../common/text/xml';
import { type Placed, swapElements } from '../../common/text/xml-structure';
import type { Write } from './editing';
import type { Item, Select } from './Outline';

/** Makes a change, and selects the element that it was about. */
export type Place = (placed: Placed) => void;

export function placerOf(write: Write, select: Select): Place {
  return ({ text, key }) => {
    write(text);
    select(key);
  };
}

/** Lets an element change places with its neighbours among `peers`. */
export function movesOf(peers: readonly Element[], index: number, place: Place): Pick<Item, 'raise' | 'lower'> {
  const swapWith = (other: Element | undefined): (() => void) | undefined =>
    other && (() => place(swapElements(peers[index]!, other)));
  return { raise: swapWith(peers[index - 1]), lower: swapWith(peers[index + 1]) };
}
