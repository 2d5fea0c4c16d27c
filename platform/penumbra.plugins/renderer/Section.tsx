import { messages } from 'penumbra-rcp';
import { type ReactNode, useState } from 'react';

export interface SectionProps<Item> {
  readonly title: string;
  readonly items: readonly Item[];
  /** Shown for an empty list. Without it, an empty list is left out with its title. */
  readonly none?: string;
  /** How many items are shown until the user asks for all. */
  readonly atFirst?: number;
  children(item: Item): ReactNode;
}

/** A titled list in the details. A long one shows its start, and the rest on request. */
export function Section<Item>({ title, items, none, atFirst = 50, children }: SectionProps<Item>): ReactNode {
  const [limit, setLimit] = useState(atFirst);
  if (items.length === 0 && !none) return null;
  return (
    <>
      <h3>{title}</h3>
      {items.length === 0 && <p className="pn-muted">{none}</p>}
      <ul aria-label={title} className="plugins-items">
        {items.slice(0, limit).map((item, index) => (
          <li key={index}>{children(item)}</li>
        ))}
      </ul>
      {items.length > limit && (
        <button type="button" onClick={() => setLimit(Infinity)}>
          {messages.get('showAll', { count: items.length })}
        </button>
      )}
    </>
  );
}
