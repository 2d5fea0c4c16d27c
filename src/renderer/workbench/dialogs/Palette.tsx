import { type KeyboardEvent, type ReactElement, useId, useState } from 'react';
import { useCell } from '../cell';
import { PALETTE } from '../commands/catalogue';
import { type Command, IS_MAC } from '../commands/command';
import { displayKey } from '../commands/keys';
import { type Match, match } from '../commands/match';
import { useWorkbench } from '../workbench';
import { Modal, useClose } from './Modal';

interface Hit extends Match {
  readonly command: Command;
  readonly text: string;
}

const MAX_SHOWN = 200;
const STEPS: Readonly<Record<string, number>> = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 };

/** Finds a command by its label. With a category, it offers only that one's. */
export function Palette({ category }: { category: string | undefined }): ReactElement {
  const workbench = useWorkbench();
  const close = useClose();
  const { commands } = workbench;
  const [query, setQuery] = useState('');
  const [position, setPosition] = useState(0);
  const list = useId();
  const hits = search(useCell(commands.all), commands.recent, category, query);
  const selected = Math.min(position, hits.length - 1);
  const noun = category?.toLowerCase() ?? 'command';

  const pick = ({ command }: Hit): void => {
    close();
    commands.pick(command.id);
  };
  const navigate = (event: KeyboardEvent): void => {
    const step = STEPS[event.key];
    const hit = hits[selected];
    if (!hit || event.nativeEvent.isComposing || (!step && event.key !== 'Enter')) return;
    event.preventDefault();
    if (!step) pick(hit);
    else if (Math.abs(step) === 1) setPosition((selected + step + hits.length) % hits.length);
    else setPosition(Math.max(selected + step, 0));
  };
  return (
    <Modal label="Command palette" className="wb-palette" isLight>
      <input
        role="combobox"
        aria-label={`Find a ${noun}`}
        aria-autocomplete="list"
        aria-expanded={hits.length > 0}
        aria-controls={list}
        aria-activedescendant={hits.length > 0 ? `${list}-${selected}` : undefined}
        placeholder={`Type the name of a ${noun}`}
        spellCheck={false}
        value={query}
        onChange={({ target }) => {
          setQuery(target.value);
          setPosition(0);
        }}
        onKeyDown={navigate}
      />
      <ul id={list} role="listbox" aria-label="Matches" tabIndex={-1} hidden={hits.length === 0}>
        {hits.map((hit, index) => (
          <li
            key={hit.command.id}
            id={`${list}-${index}`}
            ref={index === selected ? (item) => void item?.scrollIntoView({ block: 'nearest' }) : undefined}
            role="option"
            aria-selected={index === selected}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => pick(hit)}
          >
            <Label hit={hit} />
            {hit.command.checked && <span className="pn-muted">current</span>}
            {hit.command.key && <kbd>{displayKey(hit.command.key, IS_MAC)}</kbd>}
          </li>
        ))}
      </ul>
      {hits.length === 0 && <p role="status">No {noun} matches.</p>}
    </Modal>
  );
}

function Label({ hit: { text, positions } }: { hit: Hit }): ReactElement {
  const cuts = text.split('').flatMap((_, at) => (at === 0 || positions.has(at) !== positions.has(at - 1) ? at : []));
  return (
    <span className="pn-truncate">
      {cuts.map((start, index) => {
        const piece = text.slice(start, cuts[index + 1]);
        return positions.has(start) ? <b key={start}>{piece}</b> : piece;
      })}
    </span>
  );
}

/** The best matches first. Among equals: what was picked lately, then what bundles contribute, then the rest. */
function search(all: readonly Command[], recent: readonly string[], only: string | undefined, query: string): Hit[] {
  const standing = ({ command: { id, element } }: Hit): number =>
    recent.includes(id) ? recent.indexOf(id) : recent.length + (element ? 0 : 1);
  return all
    .filter(({ id, native, menu }) => id !== PALETTE && !(native && menu === 'Edit'))
    .filter(({ category }) => only === undefined || category === only)
    .flatMap((command) => {
      const text = command.category && !only ? `${command.category}: ${command.label}` : command.label;
      const found = match(query, text);
      return found ? { ...found, command, text } : [];
    })
    .sort((a, b) => a.rank - b.rank || standing(a) - standing(b) || a.text.localeCompare(b.text))
    .slice(0, MAX_SHOWN);
}
