import { Browser, Facts, Filter, filterByWords, View } from 'penumbra.widgets';
import {
  attempt,
  clip,
  CopyButton,
  dateAndTime,
  findPlaces,
  IconButton,
  SEVERITIES,
  SeverityFilter,
  SeverityIcon,
  SourceLink,
  timeOfDay,
} from 'penumbra.widgets.internal';
import { log, type LogEntry, messages, platform, type SourceLocation } from 'penumbra-rcp';
import { useCommand, useLive } from 'penumbra-rcp/react';
import { type ReactNode, useState } from 'react';
import { readStack, type StackLine } from './stack';
import './log.css';

export function LogView(): ReactNode {
  const entries = useLive(log);
  const [query, setQuery] = useState('');
  const [severities, setSeverities] = useState(SEVERITIES);
  const [selected, setSelected] = useState<string>();
  const matching = filterByWords(entries ?? [], query, ({ message, bundle, stack }) => [message, bundle, stack]);
  useCommand('penumbra.log.clear', () => log.clear());

  return (
    <View>
      <div className="pn-toolbar">
        <Filter label={messages.get('filter')} value={query} onChange={setQuery} />
        <SeverityFilter items={matching} shown={severities} onChange={setSeverities} />
        <span className="pn-spacer" />
        <IconButton
          icon="clear"
          label={messages.get('clear')}
          onClick={() => attempt(messages.get('failed.clear'), log.clear())}
        />
      </div>
      <Browser
        label={messages.get('entries')}
        items={matching.filter(({ severity }) => severities.includes(severity)).reverse()}
        keyOf={({ sequence }) => String(sequence)}
        selected={selected}
        onSelect={setSelected}
        offer={{ kind: 'logEntry', asText }}
        placeOf={placeOf}
        row={drawRow}
        details={drawDetails}
        empty={entries && (entries.length > 0 ? messages.get('noMatch') : messages.get('empty'))}
      />
    </View>
  );
}

function drawRow({ severity, message, bundle, at }: LogEntry): ReactNode {
  return (
    <>
      <SeverityIcon severity={severity} />
      <span className="pw-main pn-truncate">{clip(message, 400)}</span>
      <span className="pw-aside pn-truncate">{bundle}</span>
      <span className="pw-aside">{timeOfDay(at)}</span>
    </>
  );
}

function asText({ severity, message, bundle, at, stack = '' }: LogEntry): string {
  return `${dateAndTime(at)} ${severity} ${bundle}: ${message}\n${stack}`.trimEnd();
}

/** The innermost frame in a plug-in's code. */
function placeOf({ stack = '' }: LogEntry): SourceLocation | undefined {
  const frame = readStack(stack, platform.folders).find(({ kind }) => kind === 'plug-in');
  return frame && findPlaces(frame.whole).at(-1);
}

function drawLine({ text, whole, kind }: StackLine, index: number): ReactNode {
  const place = findPlaces(whole).at(-1);
  return (
    <span key={index} title={whole.trim()} data-kind={kind}>
      {place ? <SourceLink place={place}>{text}</SourceLink> : text}
      {'\n'}
    </span>
  );
}

function drawDetails(entry: LogEntry): ReactNode {
  const { message, bundle, at, stack } = entry;
  return (
    <>
      <div className="pw-lead">
        <p>{message}</p>
        <CopyButton text={() => asText(entry)} />
      </div>
      {stack && <pre className="log-stack">{readStack(stack, platform.folders).map(drawLine)}</pre>}
      <Facts facts={{ [messages.get('bundle')]: bundle, [messages.get('time')]: dateAndTime(at) }} />
    </>
  );
}
