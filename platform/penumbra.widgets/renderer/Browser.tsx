import { messages, type SourceLocation } from 'penumbra-rcp';
import { isKey } from 'penumbra-rcp/react';
import { Fragment, type ReactNode, useRef } from 'react';
import { type Offer, Selected } from './controls';
import { KeepFocus } from './KeepFocus';
import { List, type ListProps } from './List';
import { openSource } from './SourceLink';

export interface BrowserProps<Item> extends Pick<ListProps<Item>, 'label' | 'items' | 'keyOf' | 'row'> {
  /** The key of the chosen item. While no item has it, the first stands in. */
  readonly selected: string | undefined;
  readonly empty: ReactNode;
  readonly offer?: Offer<Item>;
  details(item: Item): ReactNode;
  /** The place that Enter or a double click opens. */
  placeOf?(item: Item): SourceLocation | undefined;
  onSelect(key: string): void;
}

/** A list beside the details of its selected item; above them, if the view is narrow. Enter and Escape go between. */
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
