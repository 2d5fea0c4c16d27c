import { Browser, Filter, filterByWords, View } from 'penumbra.widgets';
import { baseName, clip, SEVERITIES, SeverityFilter, SeverityIcon } from 'penumbra.widgets.internal';
import { messages, problems, workbench } from 'penumbra-rcp';
import { useCommand, useLive } from 'penumbra-rcp/react';
import { type ReactNode, useMemo, useState } from 'react';
import { ProblemDetails } from './ProblemDetails';
import { describe, type Row, toRows } from './rows';
import './problems.css';

export function ProblemsView(): ReactNode {
  const current = useLive(problems);
  const rows = useMemo(() => toRows(current ?? []), [current]);
  const [query, setQuery] = useState('');
  const [severities, setSeverities] = useState(SEVERITIES);
  const [selected, setSelected] = useState<string>();
  const matching = filterByWords(rows, query, ({ key, bundle }) => [key, bundle]);
  useCommand<Row>('penumbra.problems.reveal', ({ selection }) => workbench.reveal(selection!.items[0]!.file));

  return (
    <View>
      <div className="pn-toolbar">
        <Filter label={messages.get('filter')} value={query} onChange={setQuery} />
        <SeverityFilter items={matching} shown={severities} onChange={setSeverities} />
      </div>
      <Browser<Row>
        label={messages.get('name')}
        items={matching.filter(({ severity }) => severities.includes(severity))}
        keyOf={({ key }) => key}
        selected={selected}
        onSelect={setSelected}
        offer={{ kind: 'problem', asText: describe }}
        placeOf={(problem) => problem}
        row={drawRow}
        details={(problem) => <ProblemDetails problem={problem} />}
        empty={current && (rows.length > 0 ? messages.get('noMatch') : messages.get('empty'))}
      />
    </View>
  );
}

function drawRow({ severity, message, bundle, file, line }: Row): ReactNode {
  return (
    <>
      <SeverityIcon severity={severity} />
      <span className="pw-main pn-truncate">{clip(message, 400)}</span>
      <span className="pw-aside pn-truncate problems-bundle">{bundle}</span>
      <span className="pw-aside pn-truncate">
        {baseName(file)}:{line}
      </span>
    </>
  );
}
