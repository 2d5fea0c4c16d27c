import { Filter, Icon, type IconName, View } from 'penumbra.widgets';
import { attempt, copy, IconButton } from 'penumbra.widgets.internal';
import { type ConsoleLine, consoles, log, messages, preferences, workbench } from 'penumbra-rcp';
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
    attempt(messages.get('failed.clear'), consoles.clear(name));
  };
  const copyLines = (): void => {
    const stretch = readSelection(output.current!);
    const text = (stretch && textBetween(found, stretch)) || found.map((line) => stripEscapes(line.text)).join('\n');
    copy(text);
  };
  const save = (): void => {
    const text = found.map((line) => `${timestamps ? `${timestampOf(line)} ` : ''}${stripEscapes(line.text)}\n`);
    attempt(messages.get('failed.save'), workbench.saveText('console.log', text.join('')));
  };
  const toggleLock = locked ? follow : () => setLocked(true);
  useCommand('penumbra.workbench.copy', copyLines, { enabled: found.length > 0 });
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
          aria-label={messages.get('consoles')}
          className="console-choice"
          value={name === undefined ? -1 : choices.indexOf(name)}
          onChange={(event) => setName(choices[Number(event.target.value)])}
        >
          <option value={-1}>{messages.get('allConsoles')}</option>
          {choices.map((choice, index) => (
            <option key={choice} value={index}>
              {choice}
            </option>
          ))}
        </select>
        <select
          aria-label={messages.get('stream.label')}
          value={stream}
          onChange={(event) => setStream(event.target.value)}
        >
          <option value="">{messages.get('stream.all')}</option>
          <option value="out">{messages.get('stream.out')}</option>
          <option value="err">{messages.get('stream.err')}</option>
        </select>
        <Filter label={messages.get('filter.label')} value={query} invalid={Boolean(error)} onChange={setQuery} />
        <IconButton
          icon="regex"
          label={messages.get('filter.regex')}
          pressed={isRegex}
          onClick={() => setIsRegex(!isRegex)}
        />
        <span className="console-buttons">
          <Toggle id={TIMESTAMPS} icon="clock" label={messages.get('timestamps')} pressed={timestamps} />
          <Toggle id={BUNDLES} icon="bundle" label={messages.get('bundles')} pressed={bundles} />
          <Toggle id={WRAP} icon="wrap" label={messages.get('wrap')} pressed={wrap} />
          <IconButton icon="lock" label={messages.get('lock')} pressed={locked} onClick={toggleLock} />
          <IconButton icon="copy" label={messages.get('copy')} onClick={copyLines} />
          <IconButton icon="save" label={messages.get('save')} onClick={save} />
          <IconButton icon="clear" label={messages.get('clear')} onClick={clear} />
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
            {chosen.length > 0 ? messages.get('filter.noMatch') : messages.get('empty')}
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
            <Icon name="down" /> {messages.get('follow')}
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
          {matches &&
            `${messages.get(found.length === chosen.length ? 'showing.all' : 'showing.some', { shown: found.length, count: chosen.length })} `}
          {hasDropped && messages.get('dropped', { lines: dropped.lines, characters: dropped.characters })}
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
    <IconButton
      {...button}
      onClick={() => attempt(messages.get('failed.preference'), preferences.set(id, !button.pressed))}
    />
  );
}
