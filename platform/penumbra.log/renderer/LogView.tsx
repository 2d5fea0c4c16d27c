import {
  attempt,
  Browser,
  clip,
  CopyButton,
  dateAndTime,
  Facts,
  Filter,
  filterByWords,
  IconButton,
  SEVERITIES,
  SeverityFilter,
  SeverityIcon,
  timeOfDay,
  View,
} from 'penumbra.widgets';
import { log, type LogEntry, platform } from 'penumbra-rcp';
import { useCommand, useLive } from 'penumbra-rcp/react';
import { type ReactNode, useState } from 'react';
import { readStack } from './stack';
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
        <Filter label="Filter the log" value={query} onChange={setQuery} />
        <SeverityFilter items={matching} shown={severities} onChange={setSeverities} />
        <span className="pn-spacer" />
        <IconButton icon="clear" label="Clear log" onClick={() => attempt('clear the log', log.clear())} />
      </div>
      <Browser
        label="Log entries"
        items={matching.filter(({ severity }) => severities.includes(severity)).reverse()}
        keyOf={({ sequence }) => String(sequence)}
        selected={selected}
        onSelect={setSelected}
        offer={{ kind: 'logEntry', asText }}
        row={drawRow}
        details={drawDetails}
        empty={entries && (entries.length > 0 ? 'No entry matches the filter.' : 'Nothing has been logged.')}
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

function drawDetails(entry: LogEntry): ReactNode {
  const { message, bundle, at, stack } = entry;
  return (
    <>
      <div className="pw-lead">
        <p>{message}</p>
        <CopyButton text={() => asText(entry)} />
      </div>
      {stack && (
        <pre className="log-stack">
          {readStack(stack, platform.folders).map(({ text, whole, kind }, index) => (
            <span key={index} title={whole.trim()} data-kind={kind}>
              {text}
              {'\n'}
            </span>
          ))}
        </pre>
      )}
      <Facts facts={{ Bundle: bundle, Time: dateAndTime(at) }} />
    </>
  );
}
