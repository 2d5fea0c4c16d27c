import { type HistoryEntry, type Live, messages, platform } from 'penumbra-rcp';
import { useLive, usePreference } from 'penumbra-rcp/react';
import { type ReactNode, useId } from 'react';
import { describeChange, perform, revert } from './flows';
import { formatTime } from './formats';

const HISTORY: Live<HistoryEntry[]> = {
  read: () => platform.getHistory(),
  onChange: (listener) => platform.onChange(listener),
};

export function HistoryPage(): ReactNode {
  const entries = useLive(HISTORY);
  if (entries?.length === 0) return <p className="pn-empty">{messages.get('history.none')}</p>;
  return (
    <section className="pn-scroll" aria-label={messages.get('page.history')} tabIndex={0}>
      <ol className="updates-cards">
        {entries?.map((entry) => (
          <Entry key={entry.id} entry={entry} />
        ))}
      </ol>
    </section>
  );
}

function Entry({ entry }: { entry: HistoryEntry }): ReactNode {
  const { at, kind, changes, reason, canRevert } = entry;
  const id = useId();
  const forAuthors = usePreference<boolean>('penumbra.workbench.developerTools');
  return (
    <li>
      <div id={id} className="updates-grow">
        <div className="pn-muted updates-small">
          {formatTime(at)} {kind !== 'change' && <span className="pn-badge">{messages.get(`history.${kind}`)}</span>}
        </div>
        {changes.map((change) => (
          <div key={change.id}>{describeChange(change)}</div>
        ))}
        {reason && (
          <div className="pn-warning">
            {forAuthors ? messages.get('history.reason', { reason }) : messages.get('history.failed')}
          </div>
        )}
      </div>
      {canRevert && (
        <button type="button" aria-describedby={id} onClick={() => perform(revert(entry))}>
          {messages.get('revert')}
        </button>
      )}
    </li>
  );
}
