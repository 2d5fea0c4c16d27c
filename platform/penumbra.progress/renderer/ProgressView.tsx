import { Icon, type IconName, View } from 'penumbra.widgets';
import { attempt, compareText, dateAndTime, timeOfDay, useRows } from 'penumbra.widgets.internal';
import { type JobInfo, jobs, messages } from 'penumbra-rcp';
import { useCommand, useLive, usePreference, usePublishSelection } from 'penumbra-rcp/react';
import { type ReactNode, useRef, useState } from 'react';
import './progress.css';

const ROW_HEIGHT = 44;
const HALF_A_DAY_MS = 12 * 60 * 60 * 1000;

const RANK = { running: 0, cancelling: 0, waiting: 1, sleeping: 2 };
const ICONS: Readonly<Record<JobInfo['state'], IconName>> = {
  running: 'play',
  cancelling: 'off',
  waiting: 'idle',
  sleeping: 'clock',
};

export function ProgressView(): ReactNode {
  const scheduled = useLive(jobs);
  const rows = (scheduled ?? []).toSorted((a, b) => RANK[a.state] - RANK[b.state] || compareText(a.name, b.name));
  const scroller = useRef<HTMLDivElement>(null);

  const cancel = ({ id, name }: JobInfo): void => {
    // The button is about to go, and the keyboard focus must not go with it.
    scroller.current?.focus({ preventScroll: true });
    attempt(messages.get('failed.cancel', { name }), jobs.cancel(id));
  };
  const [currentId, setCurrentId] = useState<string>();
  const current = rows.find(({ id }) => id === currentId);
  const list = useRows(scroller, rows.length, current ? rows.indexOf(current) : -1, { rowHeight: ROW_HEIGHT });
  usePublishSelection(current && { kind: 'job', items: [current] });
  useCommand('penumbra.progress.cancel', () => current && cancel(current));

  return (
    <View>
      <div
        ref={scroller}
        role="group"
        aria-label={messages.get('jobs')}
        tabIndex={-1}
        className="pn-scroll progress-jobs"
        data-autofocus
        onPointerDownCapture={() => setCurrentId(undefined)}
      >
        {scheduled?.length === 0 && <p className="pn-empty">{messages.get('empty')}</p>}
        <ul style={{ height: list.height }}>
          {list.drawn.map((index) => (
            <li
              key={rows[index]!.id}
              aria-posinset={index + 1}
              aria-setsize={rows.length}
              onFocus={() => setCurrentId(rows[index]!.id)}
              onPointerDown={() => setCurrentId(rows[index]!.id)}
              style={{ top: list.topOf(index), height: ROW_HEIGHT }}
            >
              <JobRow job={rows[index]!} onCancel={cancel} />
            </li>
          ))}
        </ul>
      </div>
    </View>
  );
}

function JobRow({ job, onCancel }: { job: JobInfo; onCancel(job: JobInfo): void }): ReactNode {
  const { name, bundle, state, progress } = job;
  const showsIds = usePreference<boolean>('penumbra.workbench.developerTools');
  const status = statusOf(job);
  return (
    <>
      <Icon name={ICONS[state]} className={state === 'running' ? 'pn-info' : 'pn-muted'} />
      <div className="progress-text">
        <div className="pn-truncate">
          {name} {showsIds && <span className="pn-muted progress-small">{bundle}</span>}
        </div>
        <div className="pn-truncate pn-muted progress-small" title={status}>
          {status}
        </div>
      </div>
      {RANK[state] === RANK.running && (
        <>
          <progress aria-label={name} value={progress} />
          <span className="progress-percent progress-small">
            {progress !== undefined && messages.get('percent', { share: Math.floor(progress * 100) / 100 })}
          </span>
        </>
      )}
      <button
        type="button"
        aria-label={messages.get('cancelNamed', { name })}
        disabled={state === 'cancelling'}
        onClick={() => onCancel(job)}
      >
        {messages.get('cancel')}
      </button>
    </>
  );
}

/** The next run is a time and not a countdown, so that nothing ticks while the app is at rest. */
function statusOf({ state, dueAt = 0, blockedBy, task, subTask }: JobInfo): string {
  switch (state) {
    case 'sleeping':
      return messages.get('state.sleeping', {
        at: dueAt - Date.now() > HALF_A_DAY_MS ? dateAndTime(dueAt) : timeOfDay(dueAt),
      });
    case 'waiting':
      return blockedBy ? messages.get('state.blocked', { name: blockedBy }) : messages.get('state.waiting');
    case 'cancelling':
      return messages.get('state.cancelling');
    case 'running':
      return [task, subTask].filter(Boolean).join(': ') || messages.get('state.running');
  }
}
