import { attempt, count, countShown, Filter, Icon, IconButton, type IconName, View } from 'penumbra.widgets';
import { type ConsoleLine, consoles, log, preferences, workbench } from 'penumbra-rcp';
import { useCommand, usePreference } from 'penumbra-rcp/react';
import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { stripEscapes } from './ansi';
import { timestampOf } from './Line';
import { Output } from './Output';
import { readSelection, textBetween } from './selection';
import { followConsoles, type Transcript } from './tail';
import { useSearch } from './useSearch';
import './console.css';

const WRAP = 'penumbra.console.wrap';
const TIMESTAMPS = 'penumbra.console.timestamps';
const BUNDLES = 'penumbra.console.bundles';

const NOTHING: Transcript = { lines: [], names: [], dropped: { lines: 0, characters: 0 } };

export function ConsoleView(): ReactNode {
  const [{ lines, names, dropped }, setTranscript] = useState(NOTHING);
  useEffect(() => {
    return followConsoles(consoles, setTranscript, (error) => log.error('Could not read the consoles', error));
  }, []);

  const [name, setName] = useState<string>();
  const [stream, setStream] = useState('');
  const [query, setQuery] = useState('');
  const [isRegex, setIsRegex] = useState(false);
  const [locked, setLocked] = useState(false);
  const [atTail, setAtTail] = useState(true);
  const wrap = usePreference<boolean>(WRAP);
  const timestamps = usePreference<boolean>(TIMESTAMPS);
  const bundles = usePreference<boolean>(BUNDLES);
  const output = useRef<HTMLDivElement>(null);

  const chosen = useMemo(() => choose(lines, name, stream), [lines, name, stream]);
  const { lines: found, error, matches } = useSearch(chosen, query, isRegex);
  const choices = names.toSorted();
  const hasDropped = dropped.lines > 0 || dropped.characters > 0;

  const follow = (): void => {
    setLocked(false);
    setAtTail(true);
  };
  const clear = (): void => {
    setAtTail(true);
    attempt('clear the console', consoles.clear(name));
  };
  const copy = (): void => {
    const stretch = readSelection(output.current!);
    const text = (stretch && textBetween(found, stretch)) || found.map((line) => stripEscapes(line.text)).join('\n');
    attempt('copy', navigator.clipboard.writeText(text));
  };
  const save = (): void => {
    const text = found.map((line) => `${timestamps ? `${timestampOf(line)} ` : ''}${stripEscapes(line.text)}\n`);
    attempt('save the console', workbench.saveText('console.log', text.join('')));
  };
  const toggleLock = locked ? follow : () => setLocked(true);
  useCommand('penumbra.workbench.copy', copy, { enabled: found.length > 0 });
  useCommand('penumbra.console.clear', clear);
  useCommand('penumbra.console.save', save);
  useCommand('penumbra.console.toggleWrap', () => preferences.set(WRAP, !wrap), { checked: wrap });
  useCommand('penumbra.console.toggleTimestamps', () => preferences.set(TIMESTAMPS, !timestamps), {
    checked: timestamps,
  });
  useCommand('penumbra.console.toggleLock', toggleLock, { checked: locked });

  return (
    <View>
      <div className="pn-toolbar">
        <select
          aria-label="Console to show"
          className="console-choice"
          value={name === undefined ? -1 : choices.indexOf(name)}
          onChange={(event) => setName(choices[Number(event.target.value)])}
        >
          <option value={-1}>All consoles</option>
          {choices.map((choice, index) => (
            <option key={choice} value={index}>
              {choice}
            </option>
          ))}
        </select>
        <select aria-label="Stream to show" value={stream} onChange={(event) => setStream(event.target.value)}>
          <option value="">All streams</option>
          <option value="out">Output</option>
          <option value="err">Errors</option>
        </select>
        <Filter label="Filter lines" value={query} invalid={Boolean(error)} onChange={setQuery} />
        <IconButton icon="regex" label="Regular expression" pressed={isRegex} onClick={() => setIsRegex(!isRegex)} />
        <span className="console-buttons">
          <Toggle id={TIMESTAMPS} icon="clock" label="Show timestamps" pressed={timestamps} />
          <Toggle id={BUNDLES} icon="bundle" label="Show bundles" pressed={bundles} />
          <Toggle id={WRAP} icon="wrap" label="Wrap lines" pressed={wrap} />
          <IconButton icon="lock" label="Scroll lock" pressed={locked} onClick={toggleLock} />
          <IconButton icon="copy" label="Copy" onClick={copy} />
          <IconButton icon="save" label="Save to file" onClick={save} />
          <IconButton icon="clear" label="Clear console" onClick={clear} />
        </span>
      </div>
      <div className="console-body">
        <Output
          ref={output}
          lines={found}
          following={{ atTail, locked, setAtTail }}
          {...{ wrap, timestamps, bundles, matches }}
        />
        {found.length === 0 && (
          <p className="pn-empty console-empty">
            {chosen.length > 0 ? 'No line matches the filter.' : 'No output yet.'}
          </p>
        )}
        {(locked || !atTail) && found.length > 0 && (
          <button
            type="button"
            className="console-follow"
            onClick={() => {
              follow();
              output.current!.focus();
            }}
          >
            <Icon name="down" /> Follow output
          </button>
        )}
      </div>
      {error && (
        <p role="alert" className="console-note pn-error">
          {error}
        </p>
      )}
      {(hasDropped || matches) && (
        <p className="console-note pn-muted">
          {matches && `Showing ${countShown(found.length, chosen.length, 'line')}. `}
          {hasDropped &&
            `Dropped ${count(dropped.lines, 'older line')} (${count(dropped.characters, 'character')}) to stay within the limits.`}
        </p>
      )}
    </View>
  );
}

function choose(lines: readonly ConsoleLine[], name: string | undefined, stream: string): readonly ConsoleLine[] {
  if (name === undefined && !stream) return lines;
  return lines.filter((line) => (name === undefined || line.console === name) && (!stream || line.stream === stream));
}

function Toggle({ id, ...button }: { id: string; icon: IconName; label: string; pressed: boolean }): ReactNode {
  return (
    <IconButton {...button} onClick={() => attempt('store the preference', preferences.set(id, !button.pressed))} />
  );
}
