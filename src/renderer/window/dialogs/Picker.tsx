import { type KeyboardEvent, type ReactElement, type ReactNode, useId, useState } from 'react';
import { messages } from '../../../protocol/messages';
import { isKey } from '../../host/is-key';
import { type Match, match } from '../../model/commands/match';

export interface Option {
  readonly text: string;
  /** Other texts by which it is found, such as the original of a translation. */
  readonly aliases?: readonly string[];
  /** Drawn after the text. */
  readonly aside?: ReactNode;
  pick(): void;
}

interface PickerProps {
  readonly label: string;
  readonly placeholder: string;
  readonly noMatch: string;
  /** Of equal matches, the earlier comes first. */
  readonly options: readonly Option[];
}

const MAX_SHOWN = 200;
const ALIAS_RANK = 1000;
const STEPS = Object.entries({ Down: 1, Up: -1, PageDown: 10, PageUp: -10 });

/** A field, and under it the options that match what is typed, the best first. */
export function Picker({ label, placeholder, noMatch, options }: PickerProps): ReactElement {
  const [query, setQuery] = useState('');
  const [position, setPosition] = useState(0);
  const list = useId();
  const all = options.flatMap((option) => {
    const found = match(query, option.text) ?? matchAlias(query, option);
    return found ? { ...found, ...option } : [];
  });
  const hits = all.sort((a, b) => a.rank - b.rank).slice(0, MAX_SHOWN);
  const selected = Math.min(position, hits.length - 1);

  const navigate = (event: KeyboardEvent): void => {
    const step = STEPS.find(([key]) => isKey(event, key))?.[1];
    const hit = hits[selected];
    if (!hit || (!step && !isKey(event, 'Enter'))) return;
    event.preventDefault();
    if (!step) hit.pick();
    else if (Math.abs(step) === 1) setPosition((selected + step + hits.length) % hits.length);
    else setPosition(Math.max(selected + step, 0));
  };
  return (
    <>
      <input
        role="combobox"
        aria-label={label}
        aria-autocomplete="list"
        aria-expanded={hits.length > 0}
        aria-controls={list}
        aria-activedescendant={hits.length > 0 ? `${list}-${selected}` : undefined}
        placeholder={placeholder}
        spellCheck={false}
        value={query}
        onChange={({ target }) => {
          setQuery(target.value);
          setPosition(0);
        }}
        onKeyDown={navigate}
      />
      <ul
        id={list}
        role="listbox"
        aria-label={messages.get('palette.matches')}
        tabIndex={-1}
        hidden={hits.length === 0}
      >
        {hits.map((hit, index) => (
          <li
            key={index}
            id={`${list}-${index}`}
            ref={index === selected ? (item) => void item?.scrollIntoView({ block: 'nearest' }) : undefined}
            role="option"
            aria-selected={index === selected}
            onMouseDown={(event) => event.preventDefault()}
            onClick={hit.pick}
          >
            <Label text={hit.text} positions={hit.positions} />
            {hit.aside}
          </li>
        ))}
      </ul>
      {hits.length === 0 && <p role="status">{noMatch}</p>}
      {all.length > MAX_SHOWN && <p role="status">{messages.get('palette.more', { count: all.length - MAX_SHOWN })}</p>}
    </>
  );
}

/** An option that matches only by an alias ranks after every option whose own text matches. */
function matchAlias(query: string, { aliases = [] }: Option): Match | undefined {
  const ranks = aliases.flatMap((alias) => match(query, alias)?.rank ?? []);
  return ranks.length > 0 ? { rank: ALIAS_RANK + Math.min(...ranks), positions: new Set() } : undefined;
}

function Label({ text, positions }: { text: string; positions: Match['positions'] }): ReactElement {
  const cuts = text.split('').flatMap((_, at) => (at === 0 || positions.has(at) !== positions.has(at - 1) ? at : []));
  return (
    <span className={/[/\\]\S/.test(text) ? 'pn-truncate wb-path' : 'pn-truncate'}>
      <bdi>
        {cuts.map((start, index) => {
          const piece = text.slice(start, cuts[index + 1]);
          return positions.has(start) ? <b key={start}>{piece}</b> : piece;
        })}
      </bdi>
    </span>
  );
}
