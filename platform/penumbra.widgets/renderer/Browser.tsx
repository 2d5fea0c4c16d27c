import { messages, type SourceLocation } from 'penumbra-rcp';
import { isKey } from 'penumbra-rcp/react';
import { Fragment, type ReactNode, useRef } from 'react';
import { type Offer, Selected } from './controls';
import { KeepFocus } from './KeepFocus';
import { List } from './List';
import { openSource } from './SourceLink';

export interface BrowserProps<Item> {
  /** What a screen reader calls the list. */
  readonly label: string;
  readonly items: readonly Item[];
  /** The key of the selected item. If no item has that key, the first item is shown. */
  readonly selected: string | undefined;
  /** Is shown when there are no items. */
  readonly empty: ReactNode;
  /** Publishes the selected item as the view's selection, and lets the user copy it. */
  readonly offer?: Offer<Item>;
  keyOf(item: Item): string;
  row(item: Item): ReactNode;
  details(item: Item): ReactNode;
  /** The place that Enter or a double click opens. */
  placeOf?(item: Item): SourceLocation | undefined;
  onSelect(key: string): void;
}

/**
 * A list with the details of its selected item beside it, or below it in a narrow view. Enter moves to the details, and
 * Escape moves back.
 */
export function Browser<Item>(props: BrowserProps<Item>): ReactNode {
  const { selected, empty, offer, details, placeOf, onSelect, ...list } = props;
  const { items, keyOf, label } = list;
  const root = useRef<KeepFocus>(null);
  const index = Math.max(
    0,
    items.findIndex((item) => keyOf(item) === selected),
  );
  const item = items[index];
  const open = (one: Item): void => {
    const place = placeOf?.(one);
    if (place) openSource(place);
    else root.current?.focus('.pw-details');
  };

  return (
    // While nothing is selected, the first item is shown. Focusing the list selects that item, so that a new first item
    // does not replace it.
    <KeepFocus ref={root} className="pw-browser" onFocus={() => item && onSelect(keyOf(item))}>
      {offer && <Selected {...offer} item={item} />}
      {item ? (
        <>
          <List
            {...list}
            selected={index}
            onSelect={(one) => onSelect(keyOf(one))}
            onOpen={open}
            onDoubleClick={open}
          />
          <section
            key={keyOf(item)}
            aria-label={messages.get('details', { label })}
            tabIndex={0}
            className="pw-details"
            onKeyDown={(event) => isKey(event, 'Escape') && root.current?.focus('.pw-list')}
          >
            {details(item)}
          </section>
        </>
      ) : (
        <div className="pn-empty" tabIndex={-1} data-autofocus>
          {empty}
        </div>
      )}
    </KeepFocus>
  );
}

/** Names and values in two columns. Those without a value are left out. */
export function Facts({ facts }: { facts: Readonly<Record<string, ReactNode>> }): ReactNode {
  return (
    <dl className="pw-facts">
      {Object.entries(facts)
        .filter(([, value]) => value)
        .map(([name, value]) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
    </dl>
  );
}
